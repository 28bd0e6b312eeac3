#include "../helpers/expect.h"

#include "package/media.h"
#include "package/name.h"
#include "package/name_claims.h"

#include <stdlib.h>

static void expect_new_text(char *actual, const char *expected, int line)
{
    expect_text(actual ? actual : "(none)", expected, __FILE__, line);
    free(actual);
}

#define EXPECT_NEW(actual, expected) expect_new_text((actual), (expected), __LINE__)

static void names_are_judged(void)
{
    static const char *const legal[] = {"/a", "/aasx/Pr%C3%BCf%20bericht.pdf", "/a(1)/b+c,d.x", "/.hidden"};
    static const char *const illegal[] = {"a",  "/",     "/a/",    "/a//b", "/a./b", "/a.",  "/a b",
                                          "/ü", "/a\\b", "/a%2Fb", "/%41",  "/100%", "/a#b", "/a?b"};
    static const char *const hazardous[] = {"/../a",     "/a/../../b",  "//etc/passwd", "/a\\b", "/C:/a",
                                            "/%2E%2E/a", "/a%2F..%2Fb", "/a%5Cb",       "/a\nb", "/./a",
                                            "/"};

    for (size_t i = 0; i < COUNT_OF(legal); i++)
        EXPECT(!part_name_fault(legal[i]) && !part_name_hazard(legal[i]));
    for (size_t i = 0; i < COUNT_OF(illegal); i++)
        EXPECT(part_name_fault(illegal[i]) != NULL);
    for (size_t i = 0; i < COUNT_OF(hazardous); i++)
        EXPECT(part_name_hazard(hazardous[i]) != NULL);
    EXPECT(!part_name_hazard("/a..b/c d"));
}

static void every_path_gets_a_legal_name(void)
{
    static const char alphabet[] = "a./\\%2: \n#\xfc";
    const size_t letters = sizeof alphabet - 1;

    for (size_t number = 0; number < letters * letters * letters * letters; number++) {
        char path[5] = "";

        for (size_t i = 0, rest = number; i < 4; i++, rest /= letters)
            path[i] = alphabet[rest % letters];

        char *name = part_name_from_path(path);

        if (!EXPECT(!part_name_fault(name) && !part_name_hazard(name)))
            fprintf(stderr, "%s gives %s\n", path, name);
        free(name);
    }
    EXPECT_NEW(part_name_from_path("docs/Prüf bericht.pdf"), "/docs/Pr%C3%BCf%20bericht.pdf");
    EXPECT_NEW(part_name_portable("/Prüf%20a%C2%A0b%FC#1:(2)."), "/Pr%C3%BCf_a_b__1_(2)_");
    EXPECT_NEW(percent_decode("Pr%c3%BCf%20100%%00"), "Prüf 100%%00");
}

static void references_are_resolved(void)
{
    EXPECT_NEW(part_name_resolve("/aasx/data.xml", "files/a.pdf"), "/aasx/files/a.pdf");
    EXPECT_NEW(part_name_resolve("/aasx/data.xml", "/a.pdf"), "/a.pdf");
    EXPECT_NEW(part_name_resolve("/aasx/x/data.xml", ".././a.pdf"), "/aasx/a.pdf");
    EXPECT_NEW(part_name_resolve("/aasx/data.xml", "../../../a.pdf"), "/a.pdf");
    EXPECT_NEW(part_name_resolve("/", "aasx\\a.pdf"), "/aasx/a.pdf");
    EXPECT_NEW(relationships_name("/"), "/_rels/.rels");
    EXPECT_NEW(relationships_name("/aasx/data.xml"), "/aasx/_rels/data.xml.rels");
    EXPECT_NEW(relationships_source("/_rels/.rels"), "/");
    EXPECT_NEW(relationships_source("/aasx/_RELS/data.xml.rels"), "/aasx/data.xml");
    EXPECT_NEW(relationships_source("/aasx/my_rels/data.xml.rels"), "(none)");
    EXPECT_TEXT(reference_local_path("file:///aasx/a.pdf"), "/aasx/a.pdf");
    EXPECT_TEXT(reference_local_path("C:\\a.pdf"), "C:\\a.pdf");
    EXPECT(!reference_local_path("https://example.com/a.pdf") &&
           !reference_local_path("//example.com/a.pdf"));
    EXPECT(!reference_local_path("opc.tcp://host") && !reference_local_path("") &&
           !reference_local_path(" "));
}

static void claimed_names_never_collide(void)
{
    struct name_claims names = {0};

    EXPECT_TEXT(claim_portable_name(&names, "/f/a.pdf"), "/f/a.pdf");
    EXPECT_TEXT(claim_portable_name(&names, "/F/A.PDF"), "/F/A-2.PDF");
    EXPECT_TEXT(claim_portable_name(&names, "/f/a.pdf"), "/f/a-3.pdf");
    EXPECT_TEXT(claim_portable_name(&names, "/f"), "/f-2");
    EXPECT_TEXT(claim_portable_name(&names, "/f/a.pdf/b"), "/f/a.pdf-4/b");
    EXPECT_TEXT(claim_portable_name(&names, "/x/_rels/a.rels"), "/x/-rels/a.rels");
    EXPECT_TEXT(claim_portable_name(&names, "/.aas-tools-a"), "/-aas-tools-a");
    EXPECT_TEXT(claim_portable_name(&names, "/.aas-tools-a"), "/-aas-tools-a-2");
    EXPECT_TEXT(claim_portable_name(&names, "/../a b"), "/a_b");
    EXPECT_TEXT(claim_portable_name(&names, CONTENT_TYPES_NAME), "/_Content_Types_.xml");
    name_claims_free(&names);
}

static void media_types_are_tidied(void)
{
    EXPECT_NEW(media_type_tidy(" text/plain ; charset=\"utf-8\""), "text/plain;charset=\"utf-8\"");
    EXPECT_NEW(media_type_tidy("pdf"), "(none)");
    EXPECT_NEW(media_type_tidy("text/plain;"), "(none)");
    EXPECT_NEW(media_type_tidy("image/png image/jpeg"), "(none)");
    EXPECT_TEXT(media_type_guess("/a.b/C.JPG"), "image/jpeg");
    EXPECT_TEXT(media_type_guess("/a.png/c"), "application/octet-stream");
}

int main(void)
{
    names_are_judged();
    every_path_gets_a_legal_name();
    references_are_resolved();
    claimed_names_never_collide();
    media_types_are_tidied();
    return expect_summary();
}
