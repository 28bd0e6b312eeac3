/* Signed packages, given as a listing (see fuzz.h). A changed signature would get no further than its value,
   so each is first made good: its empty SignatureValue is filled in, and @CERTIFICATE@ becomes the signer's.
 */
#include "../fuzz.h"

#include "base/setting.h"
#include "base/text.h"
#include "package/signature/dom.h"
#include "package/signature/sign.h"
#include "package/signature/verify.h"
#include "package/signature/xmldsig.h"

#include <libxml/parser.h>
#include <openssl/rsa.h>
#include <zip.h>

#define CERTIFICATE_MARK "@CERTIFICATE@"

/* A short key is quick, and takes --allow-sha1. */
enum { KEY_BITS = 1024, SOME_TIME = 1800000000, DAY = 24 * 60 * 60 };

static const struct package_limits limits = {.size = 1 << 22, .parts = 1000, .expansion = 500};
static struct signer signer;
static struct verify_options trusting = {.allow_sha1 = true};
static unsigned char *der;
static int der_length;

static X509 *new_certificate(EVP_PKEY *key)
{
    X509 *certificate = X509_new();
    X509_NAME *name = X509_get_subject_name(certificate);

    REQUIRE(X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC, (const unsigned char *)"fuzz", -1, -1, 0) &&
                X509_set_issuer_name(certificate, name) && X509_set_pubkey(certificate, key) &&
                ASN1_TIME_set(X509_getm_notBefore(certificate), SOME_TIME - DAY) &&
                ASN1_TIME_set(X509_getm_notAfter(certificate), SOME_TIME + DAY) &&
                X509_sign(certificate, key, EVP_sha256()),
            "OpenSSL cannot make a certificate");
    return certificate;
}

static void make_signer(void)
{
    struct trust_settings settings = {.time = SOME_TIME, .allow_sha1 = true};
    struct error error;

    REQUIRE(xmldsig_start(&error), error.message);
    signer = (struct signer){EVP_RSA_gen(KEY_BITS), certificate_list_new()};
    certificate_list_add(signer.chain, new_certificate(signer.key));
    der_length = i2d_X509(sk_X509_value(signer.chain, 0), &der);
    string_list_add(&settings.authorities, scratch_file("authority", der, (size_t)der_length));
    trusting.trust = trust_open(&settings, &error);
    REQUIRE(trusting.trust, error.message);
    string_list_free(&settings.authorities);
}

static void embed_certificates(xmlNode *key_info)
{
    struct buffer base64 = {0};

    EVP_EncodeBlock((unsigned char *)buffer_reserve(&base64, 2 * (size_t)der_length), der, der_length);
    for (xmlNode *element = key_info; element; element = dom_following(element, key_info))
        if (element->children && !element->children->next &&
            text_equals((const char *)element->children->content, CERTIFICATE_MARK))
            xmlNodeSetContent(element, BAD_CAST base64.data);
    buffer_free(&base64);
}

/* What xmlsec cannot sign stays without a value. */
static void add_signed(struct buffer *out, struct part *part)
{
    struct error error;
    xmlDoc *tree = dom_read(part, &error);
    xmlNode *root = xmlDocGetRootElement(tree);
    xmlNode *key_info = dom_only(root, XMLDSIG_NAMESPACE, "KeyInfo");
    xmlNode *before = key_info ? key_info->prev : NULL;
    xmlChar *bytes = NULL;
    int length = 0;

    if (!tree)
        return;
    if (before)
        xmlUnlinkNode(key_info);
    xmldsig_sign(root, signer.key, &error);
    if (before)
        embed_certificates(xmlAddNextSibling(before, key_info));
    xmlDocDumpMemory(tree, &bytes, &length);
    buffer_add(out, bytes, (size_t)length);
    xmlFree(bytes);
    xmlFreeDoc(tree);
}

static void replace_entry(zip_t *archive, const struct part *part, struct buffer *content)
{
    const size_t length = content->length;

    REQUIRE(zip_file_replace(archive, part->entry,
                             zip_source_buffer(archive, buffer_release(content), length, 1), 0) == 0 &&
                zip_set_file_compression(archive, part->entry, ZIP_CM_STORE, 0) == 0,
            zip_strerror(archive));
}

static struct aasx *open_package(const char *path)
{
    struct error error;
    struct input *input = input_open(path, &error);
    struct aasx *aasx = aasx_survey(package_open(input, &limits, &error));

    input_close(input);
    return aasx;
}

static void complete_signatures(const struct package *package, const char *path)
{
    zip_t *archive = zip_open(path, 0, NULL);

    REQUIRE(archive, path);
    for (size_t i = 0; i < package->part_count; i++) {
        struct part *part = &package->parts[i];
        struct buffer content = {0};

        if (part->role == ROLE_SIGNATURE)
            add_signed(&content, part);
        else if (part->role == ROLE_CERTIFICATE && part->size == strlen(CERTIFICATE_MARK))
            buffer_add(&content, der, (size_t)der_length);
        if (content.length)
            replace_entry(archive, part, &content);
    }
    REQUIRE(zip_close(archive) == 0, zip_strerror(archive));
}

/* Returns whether it passes, and leaves the report. */
static bool verify(const char *path, const struct verify_options *options, struct buffer *report)
{
    struct verdict verdict;
    struct error error;

    REQUIRE(verify_file(path, &limits, options, &verdict, &error), error.message);

    const bool passes = verdict_passes(&verdict);

    REQUIRE(passes == !verdict_first_error(&verdict), "the verdict has no reason");
    buffer_clear(report);
    verdict_format_json(report, &verdict, "input");
    verdict_format_text(report, &verdict, "input");
    REQUIRE(!strpbrk(report->data, "\r\033"), report->data);
    verdict_free(&verdict);
    return passes;
}

static void require_that_a_change_fails(const char *path, const struct part *part, struct buffer *report)
{
    zip_t *archive = zip_open(path, 0, NULL);
    struct buffer content = {0};

    buffer_add_text(&content, "changed after signing");
    replace_entry(archive, part, &content);
    REQUIRE(zip_close(archive) == 0, zip_strerror(archive));
    REQUIRE(!verify(path, &trusting, report), part->name);
}

/* `variant` picks the scope. */
static void require_that_our_signature_holds(const struct aasx *aasx, size_t variant, struct buffer *report)
{
    struct sign_options options = {.signer = &signer,
                                   .scope.allow_signatures = variant & 1,
                                   .time = SOME_TIME,
                                   .output = scratch_path("signed.aasx"),
                                   .note = drop_note};
    struct error error;

    if (variant & 2)
        string_list_add(&options.scope.policies, "model-list");
    if (variant & 4)
        string_list_add(&options.scope.policies, "attachment-list");

    const struct verify_options integrity = {.allow_sha1 = true};

    if (sign_package(aasx, &options, &error)) {
        REQUIRE(verify(options.output, &integrity, report), report->data);
        REQUIRE(options.scope.policies.count || strstr(report->data, ", wholly covered\n"), report->data);
    }
    string_list_free(&options.scope.policies);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!signer.key)
        make_signer();
    /* The bytes of an archive are for the target of that name. */
    if (!size || *data != '-')
        return 0;

    const char *path = scratch_archive("input.aasx", data, size);
    struct aasx *aasx = open_package(path);
    struct buffer report = {0};

    if (!aasx)
        return 0;
    complete_signatures(aasx->package, path);
    aasx_close(aasx);
    aasx = open_package(path);
    REQUIRE(aasx, "the signed package does not open");

    const bool passes = verify(path, &trusting, &report);

    /* Seeds that fail would leave the fuzzer outside. A test sets this. */
    REQUIRE(passes || !setting("FUZZ_MUST_VERIFY"), report.data);
    require_that_our_signature_holds(aasx, size, &report);
    if (passes)
        require_that_a_change_fails(path, &aasx->package->parts[size % aasx->package->part_count], &report);
    buffer_free(&report);
    aasx_close(aasx);
    return 0;
}
