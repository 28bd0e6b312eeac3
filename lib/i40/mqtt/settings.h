/* How to reach the broker: the options that i40-listen and i40-send share. */
#ifndef I40_MQTT_SETTINGS_H
#define I40_MQTT_SETTINGS_H

#include "base/error.h"
#include "cli/options.h"

/* In the order of the --mqtt option. */
enum mqtt_version { MQTT_EITHER, MQTT_5, MQTT_311 };

struct broker_settings {
    /* From the command line; broker_settings_check adds the environment. */
    const char *url;
    const char *id;
    const char *user;
    const char *password_file;
    const char *ca_file;
    const char *certificate_file;
    const char *key_file;
    int qos;
    int version; /* an enum mqtt_version */
    int64_t keepalive;
    uint64_t message_limit;
    bool wait_for_broker;

    /* Derived from those. */
    char *host;
    int port;
    bool tls;
    char *address; /* host and port, for messages */
    char *password;
};

struct broker_options {
    struct cli_option rows[13];
};

/* Sets the defaults, and returns the table of options that change them. */
struct broker_options broker_options(struct broker_settings *settings);
/* A failure is wrong usage. */
bool broker_settings_check(struct broker_settings *settings, struct error *error);
/* Then this takes the password, and sees that the other files can be read. */
bool broker_settings_load(struct broker_settings *settings, struct error *error);
void broker_settings_free(struct broker_settings *settings);

#endif
