#include "package/signature/certificate.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "base/text.h"
#include "package/signature/utc.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

enum { MAX_FILE_SIZE = 64 << 20, DER_SEQUENCE = 0x30, DER_LONG_LENGTH = 0x80 };
enum { SECURITY_BITS = 112, OLD_SECURITY_BITS = 80 };

certificate_list *certificate_list_new(void)
{
    certificate_list *list = sk_X509_new_null();

    if (!list)
        out_of_memory();
    return list;
}

void certificate_list_add(certificate_list *list, X509 *certificate)
{
    if (!sk_X509_push(list, certificate))
        out_of_memory();
}

void certificate_list_free(certificate_list *list)
{
    sk_X509_pop_free(list, X509_free);
}

/* Keys and certificates are sequences of more than 127 bytes. No UTF-8 text starts like one. */
static bool starts_like_der(const char *bytes, size_t length)
{
    return length > 1 && bytes[0] == DER_SEQUENCE && ((unsigned char)bytes[1] & 0xF8) == DER_LONG_LENGTH;
}

/* OpenSSL takes LF and CRLF, but not CR alone. */
static void mend_line_ends(struct buffer *text)
{
    for (size_t i = 0; i < text->length; i++)
        if (text->data[i] == '\r' && text->data[i + 1] != '\n')
            text->data[i] = '\n';
}

bool pki_file_read(const char *path, struct buffer *content, struct error *error)
{
    struct input *file = input_open(path, error);
    size_t length;
    const char *start = file ? input_peek(file, 2, &length, error) : NULL;
    struct input *source = !start ? NULL : starts_like_der(start, length) ? file : input_as_utf8(file, error);
    const bool done = source && input_read_all(source, MAX_FILE_SIZE, content, error);

    if (source != file) {
        mend_line_ends(content);
        input_close(source);
    }
    input_close(file);
    if (!done)
        error->status = STATUS_UNUSABLE;
    return done;
}

void secret_free(struct buffer *content)
{
    if (content->data)
        OPENSSL_cleanse(content->data, content->length);
    buffer_free(content);
}

bool is_pem(const struct buffer *content)
{
    return !starts_like_der(content->data, content->length) && strstr(buffer_text(content), "-----BEGIN ");
}

X509 *certificate_from_der(const void *bytes, size_t length)
{
    const unsigned char *next = bytes;
    X509 *certificate = length ? d2i_X509(NULL, &next, (long)length) : NULL;

    if (certificate && next == (const unsigned char *)bytes + length && X509_get0_pubkey(certificate))
        return certificate;
    X509_free(certificate);
    return NULL;
}

/* Whether all of them could be read. */
static bool add_pem_certificates(const struct buffer *content, certificate_list *list)
{
    BIO *source = BIO_new_mem_buf(content->data, (int)content->length);
    char no_passphrase[] = ""; /* without one, OpenSSL would ask at the terminal */
    X509 *certificate;

    ERR_clear_error();
    while (source && (certificate = PEM_read_bio_X509_AUX(source, NULL, NULL, no_passphrase)))
        certificate_list_add(list, certificate);
    BIO_free(source);
    return ERR_GET_REASON(ERR_peek_last_error()) == PEM_R_NO_START_LINE;
}

static bool add_certificates(const char *path, const struct buffer *content, certificate_list *list,
                             struct error *error)
{
    const int before = sk_X509_num(list);
    X509 *certificate = certificate_from_der(content->data, content->length);

    if (certificate)
        certificate_list_add(list, certificate);
    else if (is_pem(content) && !add_pem_certificates(content, list))
        return error_set(error, STATUS_UNUSABLE, "%s: certificate %d is damaged; export it again", path,
                         sk_X509_num(list) - before + 1);
    return sk_X509_num(list) > before ||
           error_set(error, STATUS_UNUSABLE,
                     "%s holds no certificate; it must be PEM (-----BEGIN CERTIFICATE-----) or DER", path);
}

bool certificates_load(const char *path, certificate_list *list, struct error *error)
{
    struct buffer content = {0};
    const bool done = pki_file_read(path, &content, error) && add_certificates(path, &content, list, error);

    secret_free(&content);
    return done;
}

static BIO *new_text(void)
{
    BIO *text = BIO_new(BIO_s_mem());

    if (!text)
        out_of_memory();
    return text;
}

static const char *keep_text(BIO *text, struct arena *arena)
{
    char *bytes;
    const long length = BIO_get_mem_data(text, &bytes);
    const char *copy = length > 0 ? arena_copy(arena, bytes, (size_t)length) : "";

    BIO_free(text);
    return copy;
}

static const char *name_text(const X509_NAME *name, struct arena *arena)
{
    BIO *text = new_text();

    X509_NAME_print_ex(text, name, 0, XN_FLAG_RFC2253 & ~(unsigned long)ASN1_STRFLGS_ESC_MSB);
    return keep_text(text, arena);
}

const char *certificate_subject(const X509 *certificate, struct arena *arena)
{
    return name_text(X509_get_subject_name(certificate), arena);
}

static const char *serial_text(const X509 *certificate, struct arena *arena)
{
    BIO *text = new_text();

    i2a_ASN1_INTEGER(text, X509_get0_serialNumber(certificate));
    return keep_text(text, arena);
}

static const char *fingerprint_text(const X509 *certificate, struct arena *arena)
{
    BIO *text = new_text();
    unsigned char digest[EVP_MAX_MD_SIZE];
    unsigned length = 0;

    X509_digest(certificate, EVP_sha256(), digest, &length);
    for (unsigned i = 0; i < length; i++)
        BIO_printf(text, "%02x", digest[i]);
    return keep_text(text, arena);
}

static const char *time_text(const ASN1_TIME *time, struct arena *arena)
{
    struct tm fields;

    return ASN1_TIME_to_tm(time, &fields) ? arena_printf(arena, "%s", utc_format(timegm(&fields)).text)
                                          : "unknown";
}

struct signer_identity certificate_describe(const X509 *certificate, struct arena *arena)
{
    return (struct signer_identity){.subject = certificate_subject(certificate, arena),
                                    .issuer = name_text(X509_get_issuer_name(certificate), arena),
                                    .serial = serial_text(certificate, arena),
                                    .fingerprint = fingerprint_text(certificate, arena),
                                    .not_before = time_text(X509_get0_notBefore(certificate), arena),
                                    .not_after = time_text(X509_get0_notAfter(certificate), arena)};
}

/* OpenSSL has no flags for these purposes. */
static bool is_for_documents(const X509 *certificate)
{
    static const char *const purposes[] = {
        "1.3.6.1.5.5.7.3.36",      /* document signing, RFC 9336 */
        "1.3.6.1.4.1.311.10.3.12", /* Microsoft's document signing */
        "1.2.840.113583.1.1.5",    /* Adobe's authentic documents */
    };
    EXTENDED_KEY_USAGE *usage = X509_get_ext_d2i(certificate, NID_ext_key_usage, NULL, NULL);
    bool found = false;

    for (int i = 0; i < sk_ASN1_OBJECT_num(usage); i++) {
        char purpose[64] = "";

        OBJ_obj2txt(purpose, sizeof purpose, sk_ASN1_OBJECT_value(usage, i), 1);
        for (size_t j = 0; j < COUNT_OF(purposes); j++)
            found = found || text_equals(purpose, purposes[j]);
    }
    EXTENDED_KEY_USAGE_free(usage);
    return found;
}

/* Without such an extension, OpenSSL reports every usage. */
bool certificate_has_signing_purpose(X509 *certificate)
{
    return X509_get_extended_key_usage(certificate) & (XKU_ANYEKU | XKU_CODE_SIGN | XKU_SMIME) ||
           is_for_documents(certificate);
}

const char *certificate_usage_fault(X509 *certificate)
{
    if (!(X509_get_key_usage(certificate) & (KU_DIGITAL_SIGNATURE | KU_NON_REPUDIATION)))
        return "its key usage has neither digitalSignature nor nonRepudiation";
    if (!certificate_has_signing_purpose(certificate))
        return "its extended key usage is not for signing documents, code or mail";
    return NULL;
}

bool certificate_is_valid_at(const X509 *certificate, time_t time)
{
    return X509_cmp_time(X509_get0_notBefore(certificate), &time) < 0 &&
           X509_cmp_time(X509_get0_notAfter(certificate), &time) > 0;
}

bool key_is_weak(const EVP_PKEY *key, bool allow_old)
{
    return !key || EVP_PKEY_get_security_bits(key) < (allow_old ? OLD_SECURITY_BITS : SECURITY_BITS);
}
