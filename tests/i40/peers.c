/* What the transport tests cannot get from mosquitto or see from a shell.
   `i40-peers old-broker` prints its loopback port, and then refuses MQTT 5 and every subscription.
   `i40-peers no-delay URL` checks the socket of a connection to that broker. */
#include "../helpers/expect.h"
#include "base/text.h"
#include "i40/mqtt/link.h"

#include <arpa/inet.h>
#include <mqtt_protocol.h>
#include <netinet/tcp.h>
#include <unistd.h>

/* Packets here are short, and the client sends each only after the answer to the last. */
static void serve_like_an_old_broker(int connection)
{
    enum { VERSION_OFFSET = 8 };
    unsigned char packet[256];

    while (read(connection, packet, sizeof packet) > VERSION_OFFSET) {
        const unsigned char verdict =
            packet[VERSION_OFFSET] == MQTT_PROTOCOL_V5 ? CONNACK_REFUSED_PROTOCOL_VERSION : 0;
        const unsigned char connack[] = {CMD_CONNACK, 2, 0, verdict};
        const unsigned char suback[] = {CMD_SUBACK, 3, packet[2], packet[3], MQTT_RC_UNSPECIFIED};

        if (packet[0] == CMD_CONNECT)
            EXPECT(write(connection, connack, sizeof connack) > 0);
        else
            EXPECT(write(connection, suback, sizeof suback) > 0);
    }
    close(connection);
}

static void be_an_old_broker(void)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    const int server = socket(AF_INET, SOCK_STREAM, 0);

    if (!EXPECT(bind(server, (struct sockaddr *)&address, size) == 0 && listen(server, 1) == 0 &&
                getsockname(server, (struct sockaddr *)&address, &size) == 0))
        return;
    printf("%d\n", ntohs(address.sin_port));
    fflush(stdout);
    for (int connection; (connection = accept(server, NULL, NULL)) >= 0;)
        serve_like_an_old_broker(connection);
}

static void check_no_delay(const char *url)
{
    struct broker_settings settings;
    struct error error;
    int no_delay = 0;

    broker_options(&settings);
    settings.url = url;
    mosquitto_lib_init();

    struct mosquitto *link = mosquitto_new(NULL, true, NULL);

    if (EXPECT(broker_settings_check(&settings, &error)) &&
        EXPECT(link_connect(link, &settings, false, 0) == MOSQ_ERR_SUCCESS))
        getsockopt(mosquitto_socket(link), IPPROTO_TCP, TCP_NODELAY, &no_delay,
                   &(socklen_t){sizeof no_delay});
    EXPECT(no_delay);
    mosquitto_destroy(link);
    mosquitto_lib_cleanup();
    broker_settings_free(&settings);
}

int main(int argc, char **argv)
{
    if (argc == 2 && text_equals(argv[1], "old-broker"))
        be_an_old_broker();
    if (argc == 3 && text_equals(argv[1], "no-delay"))
        check_no_delay(argv[2]);
    return expect_summary();
}
