/* A verdict for people, and for scripts. */
#include "base/escape.h"
#include "package/signature/verdict.h"

static const char *severity(const struct verdict *verdict, const struct remark *remark)
{
    return verdict->tolerated[remark->concern] ? "warning" : "error";
}

static void PRINTF_LIKE(2, 3) add_line(struct buffer *out, const char *format, ...)
{
    struct buffer line = {0};
    va_list arguments;

    va_start(arguments, format);
    buffer_vprintf(&line, format, arguments);
    va_end(arguments);
    escape_for_terminal(out, line.data, line.length);
    buffer_add_char(out, '\n');
    buffer_free(&line);
}

static void add_signature_lines(struct buffer *out, const struct signature_result *signature,
                                bool checks_trust, const char *file)
{
    const struct signer_identity *signer = &signature->signer;
    const char *trust = signature->trusted ? "trusted" : checks_trust ? "NOT trusted" : "trust not checked";

    add_line(out, "%s: signature by %s", file, signer->subject);
    add_line(out, "  issuer       %s", signer->issuer);
    add_line(out, "  certificate  %s to %s, %s", signer->not_before, signer->not_after, trust);
    add_line(out, "  fingerprint  %s", signer->fingerprint);
    add_line(out, "  time         %s, as the signer claims", signature->time);
    add_line(out, "  covers       %s, %s", signature->complete ? "everything" : "part of the package",
             signature->intact ? "unchanged" : "NOT as it was signed");
    add_line(out, "  allows       %s", signature->allows_more ? "more signatures" : "no more signatures");
}

static void add_conclusion(struct buffer *out, const struct verdict *verdict, const char *file)
{
    if (!verdict_passes(verdict))
        add_line(out, "%s: FAILED", file);
    else
        add_line(out, "%s: OK: signed, intact, %s, %s covered", file,
                 verdict->checks_trust ? "trusted" : "trust not checked",
                 verdict->complete ? "wholly" : "partly");
}

void verdict_format_text(struct buffer *out, const struct verdict *verdict, const char *file)
{
    for (size_t i = 0; i < verdict->signature_count; i++)
        if (verdict->signatures[i].authentic)
            add_signature_lines(out, &verdict->signatures[i], verdict->checks_trust, file);
    for (size_t i = 0; i < verdict->remark_count; i++) {
        const struct remark *remark = &verdict->remarks[i];

        add_line(out, "%s%s%s: %s: %s: %s", file, remark->part ? "!" : "", remark->part ? remark->part : "",
                 severity(verdict, remark), concern_name(remark->concern), remark->message);
    }
    add_conclusion(out, verdict, file);
}

/* Starts a member, or with a NULL name an item of an array. */
static void add_key(struct buffer *out, const char *name)
{
    if (!strchr("{[", out->data[out->length - 1]))
        buffer_add_char(out, ',');
    if (name)
        buffer_printf(out, "\"%s\":", name);
}

static void add_literal(struct buffer *out, const char *name, const char *literal)
{
    add_key(out, name);
    buffer_add_text(out, literal);
}

static void add_string(struct buffer *out, const char *name, const char *value)
{
    add_literal(out, name, value ? "" : "null");
    if (value)
        escape_json_string(out, value, strlen(value));
}

static const char *boolean(bool value)
{
    return value ? "true" : "false";
}

static void add_signature(struct buffer *out, const struct signature_result *signature, bool checks_trust)
{
    add_literal(out, NULL, "{");
    add_string(out, "part", signature->part);
    add_string(out, "signer", signature->signer.subject);
    add_string(out, "issuer", signature->signer.issuer);
    add_string(out, "serial", signature->signer.serial);
    add_string(out, "fingerprint", signature->signer.fingerprint);
    add_string(out, "notBefore", signature->signer.not_before);
    add_string(out, "notAfter", signature->signer.not_after);
    add_string(out, "time", signature->time);
    add_string(out, "algorithm", signature->algorithm);
    add_literal(out, "intact", boolean(signature->intact));
    add_literal(out, "trusted", checks_trust ? boolean(signature->trusted) : "null");
    add_literal(out, "complete", boolean(signature->complete));
    add_literal(out, "allowsSignatures", boolean(signature->allows_more));
    buffer_add_char(out, '}');
}

static void add_remark(struct buffer *out, const struct verdict *verdict, const struct remark *remark)
{
    add_literal(out, NULL, "{");
    add_string(out, "severity", severity(verdict, remark));
    add_string(out, "rule", concern_name(remark->concern));
    add_string(out, "message", remark->message);
    if (remark->part)
        add_string(out, "part", remark->part);
    if (remark->relationship)
        add_string(out, "relationship", remark->relationship);
    buffer_add_char(out, '}');
}

void verdict_format_json(struct buffer *out, const struct verdict *verdict, const char *file)
{
    buffer_add_char(out, '{');
    add_string(out, "file", file);
    add_literal(out, "valid", boolean(verdict_passes(verdict)));
    add_literal(out, "intact", boolean(verdict_is_intact(verdict)));
    add_literal(out, "trusted", verdict->checks_trust ? boolean(verdict_is_trusted(verdict)) : "null");
    add_literal(out, "complete", boolean(verdict->complete));
    add_literal(out, "signatures", "[");
    for (size_t i = 0; i < verdict->signature_count; i++)
        add_signature(out, &verdict->signatures[i], verdict->checks_trust);
    buffer_add_char(out, ']');
    add_literal(out, "findings", "[");
    for (size_t i = 0; i < verdict->remark_count; i++)
        add_remark(out, verdict, &verdict->remarks[i]);
    buffer_add_text(out, "]}\n");
}
