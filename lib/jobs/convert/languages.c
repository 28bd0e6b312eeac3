#include "jobs/convert/languages.h"

#include "base/text.h"

/* Each code of ISO 639-1, with those that ISO 639-2 has for the same language. */
static const char language_codes[] =
    "aa:aar ab:abk ae:ave af:afr ak:aka am:amh an:arg ar:ara as:asm av:ava ay:aym az:aze ba:bak be:bel "
    "bg:bul bh:bih bi:bis bm:bam bn:ben bo:bod bo:tib br:bre bs:bos ca:cat ce:che ch:cha co:cos cr:cre "
    "cs:ces cs:cze cu:chu cv:chv cy:cym cy:wel da:dan de:deu de:ger dv:div dz:dzo ee:ewe el:ell el:gre "
    "en:eng eo:epo es:spa et:est eu:eus eu:baq fa:fas fa:per ff:ful fi:fin fj:fij fo:fao fr:fra fr:fre "
    "fy:fry ga:gle gd:gla gl:glg gn:grn gu:guj gv:glv ha:hau he:heb hi:hin ho:hmo hr:hrv ht:hat hu:hun "
    "hy:hye hy:arm hz:her ia:ina id:ind ie:ile ig:ibo ii:iii ik:ipk io:ido is:isl is:ice it:ita iu:iku "
    "ja:jpn jv:jav ka:kat ka:geo kg:kon ki:kik kj:kua kk:kaz kl:kal km:khm kn:kan ko:kor kr:kau ks:kas "
    "ku:kur kv:kom kw:cor ky:kir la:lat lb:ltz lg:lug li:lim ln:lin lo:lao lt:lit lu:lub lv:lav mg:mlg "
    "mh:mah mi:mri mi:mao mk:mkd mk:mac ml:mal mn:mon mr:mar ms:msa ms:may mt:mlt my:mya my:bur na:nau "
    "nb:nob nd:nde ne:nep ng:ndo nl:nld nl:dut nn:nno no:nor nr:nbl nv:nav ny:nya oc:oci oj:oji om:orm "
    "or:ori os:oss pa:pan pi:pli pl:pol ps:pus pt:por qu:que rm:roh rn:run ro:ron ro:rum ru:rus rw:kin "
    "sa:san sc:srd sd:snd se:sme sg:sag si:sin sk:slk sk:slo sl:slv sm:smo sn:sna so:som sq:sqi sq:alb "
    "sr:srp ss:ssw st:sot su:sun sv:swe sw:swa ta:tam te:tel tg:tgk th:tha ti:tir tk:tuk tl:tgl tn:tsn "
    "to:ton tr:tur ts:tso tt:tat tw:twi ty:tah ug:uig uk:ukr ur:urd uz:uzb ve:ven vi:vie vo:vol wa:wln "
    "wo:wol xh:xho yi:yid yo:yor za:zha zh:zho zh:chi zu:zul ";

const char *usual_language_tag(struct arena *arena, const char *tag)
{
    const size_t length = strcspn(tag, "-");
    char *usual = arena_copy(arena, tag, strlen(tag));

    for (size_t i = 0; i < length; i++)
        usual[i] = to_lower(usual[i]);

    const char *known = length == 3 ? strstr(language_codes, arena_printf(arena, ":%.3s", usual)) : NULL;

    return known ? arena_printf(arena, "%.2s%s", known - 2, usual + length) : usual;
}

static bool lacks_language(const struct node *text)
{
    const struct node *language = node_field(text, FIELD_LANGUAGE);

    return !node_is_void(node_field(text, FIELD_TEXT)) &&
           (node_is_void(language) || text_equals_ignoring_case(node_text(language), "und"));
}

static void name_language(struct editor *editor, struct node *texts)
{
    struct node *nameless = NULL;

    edit_foreach (text, texts) {
        if (text_equals_ignoring_case(node_field_text(text, FIELD_LANGUAGE), editor->language))
            return;
        if (!nameless && lacks_language(text))
            nameless = text;
    }
    if (!nameless)
        return;
    edit_set(&editor->arena, nameless, FIELD_LANGUAGE, editor->language);
    editor_tell(editor, CHANGE_CONVERTED, nameless, "%s had no language, and now has %s",
                editor_where(nameless).text, quote(editor->language).text);
}

void name_languages(struct editor *editor, struct node *item)
{
    edit_foreach (child, item)
        (is_list_of_texts(child) ? name_language : name_languages)(editor, child);
}
