/* The XML of a new signature. */
#include "base/escape.h"
#include "base/memory.h"
#include "package/markup.h"
#include "package/signature/draft.h"
#include "package/signature/inspection.h"
#include "package/signature/manifest_uri.h"
#include "package/signature/utc.h"
#include "package/signature/xmldsig.h"

#include <libxml/parser.h>

#define DIGEST_METHOD "<DigestMethod Algorithm=\"" SHA256_METHOD "\"/>"

/* xmlsec fills in the two empty values. */
static const char head[] =
    XML_DECLARATION "<Signature xmlns=\"" XMLDSIG_NAMESPACE "\" Id=\"idPackageSignature\"><SignedInfo>"
                    "<CanonicalizationMethod Algorithm=\"" C14N "\"/>"
                    "<SignatureMethod Algorithm=\"" RSA_SHA256_METHOD "\"/>"
                    "<Reference URI=\"#" PACKAGE_OBJECT_ID "\" Type=\"" XMLDSIG_NAMESPACE
                    "Object\">" DIGEST_METHOD "<DigestValue/></Reference></SignedInfo><SignatureValue/>"
                    "<Object Id=\"" PACKAGE_OBJECT_ID "\"><Manifest>";

static void add_selection(struct buffer *xml, const struct draft_part *part)
{
    buffer_add_text(xml, "<Transforms><Transform Algorithm=\"" RELATIONSHIP_TRANSFORM "\">");
    for (size_t i = 0; i < part->held.count; i++) {
        const char *id = part->held.items[i].id;

        if (!link_selection_has(&part->selection, &part->held.items[i]))
            continue;
        buffer_add_text(xml, "<RelationshipReference xmlns=\"" OPC_SIGNATURE_NAMESPACE "\" SourceId=\"");
        escape_xml_attribute(xml, id, strlen(id));
        buffer_add_text(xml, "\"/>");
    }
    buffer_add_text(xml, "</Transform><Transform Algorithm=\"" C14N "\"/></Transforms>");
}

static bool digest_draft_part(const struct draft_part *part, struct digest *digest, struct progress *progress,
                              struct error *error)
{
    if (!part->whole)
        return digest_selection(&part->held, &part->selection, SHA256_METHOD, digest, error);
    if (part->rewritten)
        return digest_bytes(buffer_text(&part->bytes), part->bytes.length, SHA256_METHOD, digest, error);
    return digest_part(part->original, SHA256_METHOD, digest, progress, error);
}

static void add_reference(struct buffer *xml, const struct draft_part *part, const struct digest *digest)
{
    struct buffer uri = {0};

    manifest_uri_format(&uri, part->name, part->type);
    buffer_add_text(xml, "<Reference URI=\"");
    escape_xml_attribute(xml, uri.data, uri.length);
    buffer_add_text(xml, "\">");
    if (!part->whole)
        add_selection(xml, part);
    buffer_printf(xml, DIGEST_METHOD "<DigestValue>%s</DigestValue></Reference>", digest->base64);
    buffer_free(&uri);
}

static bool add_references(struct buffer *xml, const struct draft *draft, struct progress *progress,
                           struct error *error)
{
    const struct draft_part *end = draft->parts + draft->count;
    uint64_t size = 0;

    for (const struct draft_part *part = draft->parts; part < end; part++)
        size += part->whole && !part->rewritten ? part->original->size : 0;
    progress_begin(progress, size);
    for (const struct draft_part *part = draft->parts; part < end; part++) {
        struct digest digest;

        if (!part->whole && !part->selection.ids.count)
            continue;
        if (!digest_draft_part(part, &digest, progress, error))
            return false;
        add_reference(xml, part, &digest);
    }
    return true;
}

static void add_time(struct buffer *xml, time_t time)
{
    buffer_printf(xml,
                  "<SignatureProperties>"
                  "<SignatureProperty Id=\"idSignatureTime\" Target=\"#idPackageSignature\">"
                  "<SignatureTime xmlns=\"" OPC_SIGNATURE_NAMESPACE "\">"
                  "<Format>YYYY-MM-DDThh:mm:ssTZD</Format><Value>%s</Value>"
                  "</SignatureTime></SignatureProperty></SignatureProperties>",
                  utc_format(time).text);
}

/* After signing, since xmlsec would take a KeyInfo for a template to fill. */
static void add_certificates(xmlNode *root, const certificate_list *chain)
{
    xmlNode *key_info = xmlNewDocNode(root->doc, root->ns, BAD_CAST "KeyInfo", NULL);
    xmlNode *data = xmlNewChild(key_info, root->ns, BAD_CAST "X509Data", NULL);
    struct buffer text = {0};

    if (!data || !xmlAddPrevSibling(dom_only(root, XMLDSIG_NAMESPACE, "Object"), key_info))
        out_of_memory();
    for (int i = 0; i < sk_X509_num(chain); i++) {
        unsigned char *der = NULL;
        const int length = i2d_X509(sk_X509_value(chain, i), &der);

        if (length < 0)
            out_of_memory();

        unsigned char *base64 = (unsigned char *)buffer_reserve(&text, 2 * (size_t)length);

        EVP_EncodeBlock(base64, der, length);
        if (!xmlNewTextChild(data, root->ns, BAD_CAST "X509Certificate", base64))
            out_of_memory();
        OPENSSL_free(der);
    }
    buffer_free(&text);
}

static bool sign_xml(const struct buffer *xml, const struct signer *signer, struct buffer *out,
                     struct error *error)
{
    xmlDoc *tree =
        xmlReadMemory(xml->data, (int)xml->length, NULL, NULL, XML_PARSE_NONET | XML_PARSE_COMPACT);
    xmlNode *root = xmlDocGetRootElement(tree);
    xmlChar *bytes = NULL;
    int length = 0;

    if (!root)
        return error_set(error, STATUS_UNUSABLE, "libxml2 cannot hold the signature");

    const bool done = xmldsig_sign(root, signer->key, error);

    if (done) {
        add_certificates(root, signer->chain);
        xmlDocDumpMemory(tree, &bytes, &length);
        if (!bytes)
            out_of_memory();
        buffer_add(out, bytes, (size_t)length);
    }
    xmlFree(bytes);
    xmlFreeDoc(tree);
    return done;
}

bool draft_sign(struct draft *draft, const struct sign_options *options, struct error *error)
{
    enum { ROOM_FOR_CERTIFICATES = 1 << 20 };
    struct buffer xml = {0};

    buffer_add_text(&xml, head);

    bool going = add_references(&xml, draft, options->progress, error);

    buffer_add_text(&xml, "</Manifest>");
    add_time(&xml, options->time);
    buffer_add_text(&xml, "</Object></Signature>");
    if (going && xml.length > MAX_DOM_SIZE - ROOM_FOR_CERTIFICATES)
        going = error_set(error, STATUS_INVALID,
                          "%s has so many parts that its signature would be above the limit of %d MiB",
                          draft->aasx->package->name, MAX_DOM_SIZE >> 20);
    going = going && sign_xml(&xml, options->signer, &draft->signature->bytes, error);
    buffer_free(&xml);
    return going;
}
