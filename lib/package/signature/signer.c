#include "package/signature/signer.h"

#include "base/setting.h"
#include "base/text.h"

#include <openssl/pem.h>
#include <openssl/pkcs12.h>
#include <openssl/provider.h>

struct key_file {
    const char *path;
    struct buffer content;
    struct buffer passphrase;
    bool is_locked; /* it turned out to need a passphrase */
};

static bool read_passphrase(const char *path, struct buffer *passphrase, struct error *error)
{
    const char *variable = setting(PASSPHRASE_VARIABLE);

    if (!path)
        buffer_add_text(passphrase, variable ? variable : "");
    else if (pki_file_read(path, passphrase, error))
        buffer_set_length(passphrase, strcspn(buffer_text(passphrase), "\r\n"));
    else
        return false;
    return true;
}

static int give_passphrase(char *out, int size, int writing, void *context)
{
    struct key_file *file = context;

    (void)writing;
    file->is_locked = true;
    if (file->passphrase.length > (size_t)size)
        return -1;
    memcpy(out, buffer_text(&file->passphrase), file->passphrase.length);
    return (int)file->passphrase.length;
}

static void unpack_pkcs12(struct signer *signer, PKCS12 *bundle, const char *passphrase)
{
    X509 *own = NULL;
    certificate_list *others = NULL;

    if (!PKCS12_parse(bundle, passphrase, &signer->key, &own, &others)) {
        /* Windows and OpenSSL 1 protect the certificates with RC2. */
        OSSL_PROVIDER *legacy = OSSL_PROVIDER_try_load(NULL, "legacy", 1);

        certificate_list_free(others);
        others = NULL;
        PKCS12_parse(bundle, passphrase, &signer->key, &own, &others);
        if (legacy)
            OSSL_PROVIDER_unload(legacy);
    }
    if (own)
        certificate_list_add(signer->chain, own);
    while (sk_X509_num(others) > 0)
        certificate_list_add(signer->chain, sk_X509_shift(others));
    certificate_list_free(others);
}

static void decode_der(struct signer *signer, struct key_file *file, BIO *source)
{
    PKCS12 *bundle = d2i_PKCS12_bio(source, NULL);

    if (bundle) {
        file->is_locked = true;
        unpack_pkcs12(signer, bundle, buffer_text(&file->passphrase));
        PKCS12_free(bundle);
        return;
    }
    if (BIO_reset(source) > 0)
        signer->key = d2i_PrivateKey_bio(source, NULL);
    if (!signer->key && BIO_reset(source) > 0)
        signer->key = d2i_PKCS8PrivateKey_bio(source, NULL, give_passphrase, file);
}

static void decode_pem(struct signer *signer, struct key_file *file, BIO *source)
{
    X509 *certificate;

    signer->key = PEM_read_bio_PrivateKey(source, NULL, give_passphrase, file);
    if (signer->key && BIO_reset(source) > 0)
        while ((certificate = PEM_read_bio_X509(source, NULL, give_passphrase, file)))
            certificate_list_add(signer->chain, certificate);
}

static bool decode_key(struct signer *signer, struct key_file *file, struct error *error)
{
    BIO *source = BIO_new_mem_buf(buffer_text(&file->content), (int)file->content.length);

    if (source && is_pem(&file->content))
        decode_pem(signer, file, source);
    else if (source)
        decode_der(signer, file, source);
    BIO_free(source);
    if (signer->key)
        return true;
    if (!file->is_locked || sk_X509_num(signer->chain) > 0)
        return error_set(error, STATUS_UNUSABLE,
                         "%s holds no private key that can be read; --key takes PEM, DER or PKCS#12",
                         file->path);
    if (!file->passphrase.length)
        return error_set(error, STATUS_UNUSABLE,
                         "%s needs a passphrase; give it with --passphrase-file or in " PASSPHRASE_VARIABLE,
                         file->path);
    return error_set(error, STATUS_UNUSABLE, "%s does not open with this passphrase%s", file->path,
                     text_ends_with(file->passphrase.data, " ") ? ", which ends in a space" : "");
}

static bool check_key(const EVP_PKEY *key, const char *path, struct error *error)
{
    if (!EVP_PKEY_is_a(key, "RSA"))
        return error_set(error, STATUS_UNUSABLE,
                         "%s holds a key of type %s, but packages are signed with RSA", path,
                         EVP_PKEY_get0_type_name(key));
    return !key_is_weak(key, false) ||
           error_set(error, STATUS_UNUSABLE, "%s holds a key of %d bits, but it takes 2048 or more", path,
                     EVP_PKEY_get_bits(key));
}

/* A renewed certificate may have the key of an older one in the key's file, so the last one counts. */
static X509 *find_own(const struct signer *signer)
{
    for (int i = sk_X509_num(signer->chain) - 1; i >= 0; i--)
        if (X509_check_private_key(sk_X509_value(signer->chain, i), signer->key))
            return sk_X509_value(signer->chain, i);
    return NULL;
}

/* Many readers take the first certificate for the signer's. */
static bool order_chain(struct signer *signer, const char *path, struct error *error)
{
    X509 *own = find_own(signer);

    if (!own)
        return error_set(error, STATUS_UNUSABLE, "%s the key in %s; name its certificate with --cert",
                         sk_X509_num(signer->chain) ? "no certificate given is that of"
                                                    : "there is no certificate for",
                         path);

    certificate_list *ordered = certificate_list_new();
    const int flags = X509_ADD_FLAG_UP_REF | X509_ADD_FLAG_NO_DUP;
    const bool copied = X509_add_cert(ordered, own, flags) && X509_add_certs(ordered, signer->chain, flags);

    certificate_list_free(signer->chain);
    signer->chain = ordered;
    return (copied && sk_X509_num(ordered) <= MAX_CERTIFICATES) ||
           error_set(error, STATUS_UNUSABLE,
                     "a signature carries at most %d certificates; give only the signer's and its issuers'",
                     MAX_CERTIFICATES);
}

bool signer_load(struct signer *signer, const struct signer_files *files, struct error *error)
{
    struct key_file file = {.path = files->key};

    *signer = (struct signer){.chain = certificate_list_new()};

    bool going = read_passphrase(files->passphrase, &file.passphrase, error) &&
                 pki_file_read(file.path, &file.content, error) && decode_key(signer, &file, error) &&
                 check_key(signer->key, file.path, error);

    secret_free(&file.content);
    secret_free(&file.passphrase);
    for (size_t i = 0; going && i < files->certificates.count; i++)
        going = certificates_load(files->certificates.items[i], signer->chain, error);
    return going && order_chain(signer, file.path, error);
}

void signer_free(struct signer *signer)
{
    EVP_PKEY_free(signer->key);
    certificate_list_free(signer->chain);
    *signer = (struct signer){0};
}
