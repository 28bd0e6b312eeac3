#include "i40/mqtt/link.h"

#include "base/buffer.h"
#include "base/clock.h"
#include "base/text.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/ssl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

enum {
    /* With the default of 20, a burst overflows the broker's queue for us, which drops messages silently. */
    RECEIVE_MAXIMUM = 4096,
    /* A message somewhat over our limit gets a note. The broker drops those that are far over it. */
    PACKET_ALLOWANCE = 3 * 1024 * 1024,
    MAX_PACKET_BYTES = 268435455,
    GOODBYE_LIMIT_MS = 1000,
};

/* OpenSSL would ask at the terminal, where a service has nobody. */
static int refuse_passphrase(char *passphrase, int size, int writing, void *context)
{
    (void)writing, (void)context;
    if (size > 0)
        *passphrase = '\0';
    return 0;
}

static int configure(struct mosquitto *link, const struct broker_settings *settings, bool use_311)
{
    int result = MOSQ_ERR_SUCCESS;

    mosquitto_threaded_set(link, true);
    mosquitto_int_option(link, MOSQ_OPT_PROTOCOL_VERSION, use_311 ? MQTT_PROTOCOL_V311 : MQTT_PROTOCOL_V5);
    mosquitto_int_option(link, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_int_option(link, MOSQ_OPT_RECEIVE_MAXIMUM, RECEIVE_MAXIMUM);
    if (settings->user)
        result = mosquitto_username_pw_set(link, settings->user, settings->password);
    if (result != MOSQ_ERR_SUCCESS || !settings->tls)
        return result;
    if (!settings->ca_file)
        mosquitto_int_option(link, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
    /* Without a file, the call wants a folder: the one that OpenSSL looks in anyway. */
    return mosquitto_tls_set(link, settings->ca_file, settings->ca_file ? NULL : X509_get_default_cert_dir(),
                             settings->certificate_file, settings->key_file, refuse_passphrase);
}

static volatile sig_atomic_t was_interrupted;

static void note_interruption(int signal_number)
{
    (void)signal_number;
    was_interrupted = true;
}

/* Only the blocking connect takes MQTT 5 properties, and only a signal ends it early. */
static void interrupt_after(int milliseconds)
{
    const struct timeval period = {.tv_sec = milliseconds / 1000};
    sigset_t alarm;

    was_interrupted = false;
    sigemptyset(&alarm);
    sigaddset(&alarm, SIGALRM);
    sigprocmask(SIG_UNBLOCK, &alarm, NULL);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = note_interruption}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
}

/* libmosquitto 2.1 overwrites the cause of a failed connect with EBADF, so this tries once more to learn it.
 */
static int cause_of_failure(const struct broker_settings *settings)
{
    struct addrinfo *addresses;
    char port[sizeof "65535"];
    int cause = EHOSTUNREACH;

    snprintf(port, sizeof port, "%d", settings->port);
    if (getaddrinfo(settings->host, port, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &addresses) != 0)
        return cause;

    const int probe = socket(addresses->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);

    cause = probe < 0 || connect(probe, addresses->ai_addr, addresses->ai_addrlen) != 0 ? errno : EAGAIN;
    if (probe >= 0)
        close(probe);
    freeaddrinfo(addresses);
    return cause;
}

int link_connect(struct mosquitto *link, const struct broker_settings *settings, bool use_311,
                 int64_t session_expiry)
{
    const int64_t packet_limit =
        earlier((int64_t)settings->message_limit + PACKET_ALLOWANCE, MAX_PACKET_BYTES);
    mosquitto_property *properties = NULL;
    int result = configure(link, settings, use_311);

    if (result != MOSQ_ERR_SUCCESS)
        return result;
    if (!use_311) {
        mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, (uint32_t)packet_limit);
        mosquitto_property_add_int32(&properties, MQTT_PROP_SESSION_EXPIRY_INTERVAL,
                                     (uint32_t)((session_expiry + 999) / 1000));
    }
    /* Early enough to leave time for a second address of the host. */
    interrupt_after(LINK_CONNECT_LIMIT_MS - 2000);
    result = mosquitto_connect_bind_v5(link, settings->host, settings->port,
                                       (int)(settings->keepalive / 1000), NULL, properties);
    if (result == MOSQ_ERR_ERRNO && errno == EBADF)
        errno = was_interrupted ? EINTR : cause_of_failure(settings);

    const int cause = errno == EINTR ? ETIMEDOUT : errno;

    interrupt_after(0);
    mosquitto_property_free_all(&properties);
    errno = cause;
    return result;
}

static void set_tcp_option(struct mosquitto *link, int option, int value)
{
    const int cause = errno;

    setsockopt(mosquitto_socket(link), IPPROTO_TCP, option, &value, sizeof value);
    errno = cause;
}

int link_write(struct mosquitto *link, bool many)
{
    if (many)
        set_tcp_option(link, TCP_CORK, 1);

    const int result = mosquitto_loop_write(link, 1);

    if (many)
        set_tcp_option(link, TCP_CORK, 0);
    return result;
}

static ssize_t write_past_library(struct mosquitto *link, const void *bytes, size_t length)
{
    SSL *tls = mosquitto_ssl_get(link);

    return tls ? SSL_write(tls, bytes, (int)length) : write(mosquitto_socket(link), bytes, length);
}

int link_ping(struct mosquitto *link)
{
    static const unsigned char ping[] = {CMD_PINGREQ, 0};

    return write_past_library(link, ping, sizeof ping) == sizeof ping ? MOSQ_ERR_SUCCESS : MOSQ_ERR_CONN_LOST;
}

bool link_is_ready(struct mosquitto *link, short events)
{
    return poll(&(struct pollfd){.fd = mosquitto_socket(link), .events = events}, 1, 0) > 0;
}

void link_acknowledge_at_once(struct mosquitto *link)
{
    set_tcp_option(link, TCP_QUICKACK, 1);
}

/* Closing a socket with unread data resets it, and the broker may then lose our last acknowledgements. */
static void await_hang_up(int descriptor, int64_t limit)
{
    struct pollfd socket = {.fd = descriptor, .events = POLLIN};
    char unread[16384];

    while (steady_clock() < limit && poll(&socket, 1, poll_timeout(limit, steady_clock())) > 0)
        if (read(descriptor, unread, sizeof unread) <= 0)
            break;
}

/* libmosquitto closes its descriptor after the DISCONNECT, so a second one keeps the socket open. */
void link_say_goodbye(struct mosquitto *link)
{
    const int64_t limit = steady_clock() + GOODBYE_LIMIT_MS;
    struct pollfd socket = {.fd = dup(mosquitto_socket(link)), .events = POLLOUT};

    if (socket.fd < 0)
        return;
    mosquitto_disconnect(link);
    while (mosquitto_socket(link) >= 0 && steady_clock() < limit &&
           poll(&socket, 1, poll_timeout(limit, steady_clock())) > 0)
        if (mosquitto_loop_write(link, 1) != MOSQ_ERR_SUCCESS)
            break;
    await_hang_up(socket.fd, limit);
    close(socket.fd);
}

/* The length goes in groups of seven bits, the lowest first. */
static void add_packet_header(struct buffer *packets, int command, size_t length)
{
    buffer_add_char(packets, (char)command);
    for (; length > 0x7F; length >>= 7)
        buffer_add_char(packets, (char)(0x80 | (length & 0x7F)));
    buffer_add_char(packets, (char)length);
}

static void add_two_bytes(struct buffer *packets, size_t number)
{
    buffer_add_char(packets, (char)(number >> 8));
    buffer_add_char(packets, (char)(number & 0xFF));
}

static void add_unsubscribe(struct buffer *packets, bool use_311, const char *filter, size_t packet_id)
{
    enum { REQUIRED_FLAGS = 2, NO_PROPERTIES = 0 };
    const size_t length = strlen(filter);

    add_packet_header(packets, CMD_UNSUBSCRIBE | REQUIRED_FLAGS, (use_311 ? 4 : 5) + length);
    add_two_bytes(packets, packet_id);
    if (!use_311)
        buffer_add_char(packets, NO_PROPERTIES);
    add_two_bytes(packets, length);
    buffer_add(packets, filter, length);
}

bool link_say_last_words(struct mosquitto *link, bool use_311, const struct last_words *words)
{
    const int64_t limit = steady_clock() + GOODBYE_LIMIT_MS;
    struct pollfd socket = {.fd = mosquitto_socket(link), .events = POLLOUT};
    struct buffer packets = {0};

    /* libmosquitto counts its packet ids from the other end. */
    for (size_t i = 0; i < words->unsubscribed->count; i++)
        add_unsubscribe(&packets, use_311, words->unsubscribed->items[i], UINT16_MAX - i);
    for (size_t i = 0; i < words->acknowledged_count; i++) {
        add_packet_header(&packets, CMD_PUBACK, 2);
        add_two_bytes(&packets, words->acknowledged[i]);
    }
    add_packet_header(&packets, CMD_DISCONNECT, 0);
    while (packets.length && poll(&socket, 1, poll_timeout(limit, steady_clock())) > 0) {
        const ssize_t count = write_past_library(link, packets.data, packets.length);

        if (count > 0)
            buffer_drop_front(&packets, (size_t)count);
        else if (errno != EAGAIN || steady_clock() >= limit)
            break;
    }

    const bool said = !packets.length;

    buffer_free(&packets);
    await_hang_up(socket.fd, limit);
    return said;
}

void link_record_log(struct mosquitto *link, const char *text, struct link_trouble *trouble)
{
    const SSL *tls = mosquitto_ssl_get(link);
    const long verdict = tls ? SSL_get_verify_result(tls) : X509_V_OK;

    if (*trouble->tls)
        return;
    trouble->tls_may_pass = strstr(text, "unexpected eof") != NULL;
    if (strstr(text, "host name verification"))
        text = "its certificate is for another host name; use a name that it lists";
    else if (text_starts_with(text, "OpenSSL Error") && strrchr(text, ':'))
        text = strrchr(text, ':') + 1;
    else if (text_starts_with(text, "Error: "))
        text += strlen("Error: ");
    if (verdict != X509_V_OK && strstr(text, "verify failed"))
        snprintf(trouble->tls, sizeof trouble->tls,
                 "its certificate is not trusted (%s); --cafile names the authority to trust",
                 X509_verify_cert_error_string(verdict));
    else
        snprintf(trouble->tls, sizeof trouble->tls, "%.*s%s", (int)(strlen(text) - text_ends_with(text, ".")),
                 text, strstr(text, "alert") || strstr(text, "client") ? "; check --cert and --key" : "");
}

bool link_refused_version(const struct link_trouble *trouble)
{
    return trouble->refusal == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION ||
           trouble->refusal == CONNACK_REFUSED_PROTOCOL_VERSION;
}

static bool explain_refusal(int reason, const char *address, struct error *error)
{
    switch (reason) {
    case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
    case CONNACK_REFUSED_NOT_AUTHORIZED:
    case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
    case MQTT_RC_NOT_AUTHORIZED:
        return error_set(
            error, STATUS_UNUSABLE,
            "%s refused the login: not authorized; check --user, and the password in I40_PASSWORD "
            "or --password-file",
            address);
    default:
        error_set(error, STATUS_UNUSABLE, "%s refused the connection: %s", address,
                  reason >= MQTT_RC_UNSPECIFIED ? mosquitto_reason_string(reason)
                                                : mosquitto_connack_string(reason));
        return reason == CONNACK_REFUSED_SERVER_UNAVAILABLE || reason == MQTT_RC_SERVER_UNAVAILABLE ||
               reason == MQTT_RC_SERVER_BUSY || reason == MQTT_RC_QUOTA_EXCEEDED ||
               reason == MQTT_RC_CONNECTION_RATE_EXCEEDED;
    }
}

static const char *describe_result(const struct link_trouble *trouble, bool tls, bool was_connected)
{
    const int cause = trouble->result == MOSQ_ERR_ERRNO ? trouble->system_error : 0;

    if (trouble->result == MOSQ_ERR_EAI)
        return "the host name cannot be resolved";
    if (cause && cause != EPROTO && cause != ECONNRESET && cause != EPIPE)
        return strerror(cause);
    if (trouble->result && !cause && trouble->result != MOSQ_ERR_CONN_LOST &&
        trouble->result != MOSQ_ERR_PROTOCOL && trouble->result != MOSQ_ERR_TLS)
        return mosquitto_strerror(trouble->result);
    if (was_connected)
        return "it was closed";
    return tls ? "it hung up; it may have no TLS on this port, or want a client certificate"
               : "it does not answer in MQTT; it may want mqtts://, or --mqtt 3.1.1";
}

bool link_explain(const struct link_trouble *trouble, const struct broker_settings *settings,
                  bool was_connected, struct error *error)
{
    const char *address = settings->address;

    if (trouble->refusal)
        return explain_refusal(trouble->refusal, address, error);
    if (*trouble->tls && !trouble->tls_may_pass && !was_connected)
        return error_set(error, STATUS_UNUSABLE, "TLS with %s failed: %s", address, trouble->tls);
    if (trouble->dismissal == MQTT_RC_SESSION_TAKEN_OVER)
        return error_set(error, STATUS_UNUSABLE,
                         "%s gave the session to another process with the same id; each needs its own",
                         address);
    error_set(error, STATUS_UNUSABLE, "%s %s: %s",
              was_connected ? "lost the connection to" : "cannot connect to", address,
              trouble->dismissal ? mosquitto_reason_string(trouble->dismissal)
                                 : describe_result(trouble, settings->tls, was_connected));
    return true;
}
