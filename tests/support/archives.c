#include "tests/support/archives.h"

#include "tests/support/daemon.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    GZIP_WINDOW = MAX_WBITS + 16,
    GZIP_WRAPPING = 32,
    MOST_SHEETS = 4,
    COMMON_FILES = 4
};

static spelt_game blank(size_t size) {
    spelt_game packed = {calloc(size + 1, 1), size};
    test_require(packed.bytes != NULL, "calloc");
    return packed;
}

spelt_game pack_gzip(const char *bytes, size_t size) {
    spelt_game packed = blank(compressBound(size) + size / 8 + GZIP_WRAPPING);
    z_stream stream = {.next_in = (const Bytef *)bytes,
                       .avail_in = (uInt)size,
                       .next_out = (Bytef *)packed.bytes,
                       .avail_out = (uInt)packed.size};
    test_require(deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW, MAX_MEM_LEVEL,
                              Z_DEFAULT_STRATEGY) == Z_OK &&
                     deflate(&stream, Z_FINISH) == Z_STREAM_END,
                 "deflate");
    packed.size = stream.total_out;
    deflateEnd(&stream);
    return packed;
}

spelt_game pack_zip(const zip_member *members, size_t count) {
    static const time_t FIXED_TIME = 1000000000; /* so that the bytes repeat */
    zip_source_t *whole = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = zip_open_from_source(whole, ZIP_TRUNCATE, NULL);
    test_require(zip != NULL, "zip_open_from_source");
    zip_source_keep(whole);
    for (size_t i = 0; i < count; i++) {
        zip_source_t *content = zip_source_buffer(zip, members[i].bytes, members[i].size, 0);
        test_require(zip_file_add(zip, members[i].name, content, 0) >= 0 &&
                         zip_set_file_compression(zip, i, ZIP_CM_DEFLATE, Z_BEST_SPEED) == 0 &&
                         zip_file_set_mtime(zip, i, FIXED_TIME, 0) == 0,
                     "zip_file_add");
    }
    zip_stat_t written = {0};
    test_require(zip_close(zip) == 0 && zip_source_stat(whole, &written) == 0 &&
                     zip_source_open(whole) == 0,
                 "zip_close");
    spelt_game packed = blank(written.size);
    zip_source_read(whole, packed.bytes, packed.size);
    zip_source_close(whole);
    zip_source_free(whole);
    return packed;
}

static zip_member text_member(const char *name, const char *text) {
    return (zip_member){name, text, strlen(text)};
}

spelt_game pack_xlsx(const test_sheet *sheets) {
    static const char *const PATHS[] = {"xl/0.xml", "xl/1.xml", "xl/2.xml", "xl/3.xml"};
    char list[1024] = "<workbook xmlns:r='r'><sheets>";
    char *texts[MOST_SHEETS] = {0};
    zip_member members[COMMON_FILES + MOST_SHEETS];
    size_t count = 0;
    for (; sheets[count].name; count++) {
        bool is_hidden = *sheets[count].name == '.';
        sprintf(list + strlen(list), "<sheet name='%s' r:id='%zu' state='%s'/>",
                sheets[count].name + is_hidden, count, is_hidden ? "hidden" : "visible");
        test_require(asprintf(&texts[count], "<worksheet><sheetData>%s</sheetData></worksheet>",
                              sheets[count].rows) > 0,
                     "asprintf");
        members[COMMON_FILES + count] = text_member(PATHS[count], texts[count]);
    }
    sprintf(list + strlen(list), "</sheets><calcPr fullCalcOnLoad='1'/></workbook>");
    members[0] = text_member("xl/workbook.xml", list);
    members[1] = text_member("xl/_rels/workbook.xml.rels",
                             "<Relationships>"
                             "<Relationship Id='0' Type='x/worksheet' Target='0.xml'/>"
                             "<Relationship Id='1' Type='x/worksheet' Target='/xl/1.xml'/>"
                             "<Relationship Id='2' Type='x/worksheet' Target='2.xml'/>"
                             "<Relationship Id='3' Type='x/worksheet' Target='3.xml'/>"
                             "<Relationship Id='t' Type='x/sharedStrings' Target='t.xml'/>"
                             "<Relationship Id='s' Type='x/styles' Target='s.xml'/>"
                             "</Relationships>");
    members[2] = text_member("xl/t.xml", "<sst><si><t>L</t><rPh><t>el</t></rPh></si>"
                                         "<si><r><t></t></r> <r><t>R</t></r></si>"
                                         "<si><t>U</t></si><si><t>&#68;</t></si></sst>");
    members[3] = text_member(
        "xl/s.xml", "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-409]h:mm'/>"
                    "<numFmt numFmtId='165' formatCode='0\" days\";[Red]0\\m'/></numFmts>"
                    "<fonts><font/><font><b/></font></fonts>"
                    "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs>"
                    "<cellXfs><xf/><xf numFmtId='16'/><xf fontId='1'/><xf numFmtId='164'/>"
                    "<xf numFmtId='165'/></cellXfs></styleSheet>");
    spelt_game packed = pack_zip(members, COMMON_FILES + count);
    for (size_t i = 0; i < count; i++) {
        free(texts[i]);
    }
    return packed;
}
