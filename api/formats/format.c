#include "api/formats/format.h"

#include "api/formats/json/json.h"
#include "api/formats/numpy/npy.h"

#include <string.h>

/* In the order in which they are tried. Any other text is a table. */
static const input_format FORMATS[] = {
    {"npy", true, npy_recognise, npy_read},  {"xlsx", true, xlsx_recognise, xlsx_read},
    {"npz", true, npz_recognise, npz_read},  {"json", false, json_recognise, json_read_bare},
    {"nfg", false, nfg_recognise, nfg_read}, {"literal", false, literal_recognise, literal_read},
    {"lrs", false, lrs_recognise, lrs_read}, {"csv", false, NULL, table_read},
};

static const char UNPACK[] = "Unpack it, and send the file inside";
static const char EXPORT[] = "Send the game as JSON, CSV, .nfg, lrsnash text or .npy";

static const struct {
    const char *signature, *what, *remedy;
} UNSUPPORTED[] = {
    {"\x1F\x8B", "compressed with gzip more than once", UNPACK},
    {"\x78\x01", "compressed with zlib", UNPACK},
    {"\x78\x9C", "compressed with zlib", UNPACK},
    {"\x78\xDA", "compressed with zlib", UNPACK},
    {"BZh91AY&SY", "compressed with bzip2", UNPACK},
    {"\xFD\x37zXZ", "compressed with xz", UNPACK},
    {"\x28\xB5\x2F\xFD", "compressed with Zstandard", UNPACK},
    {"\x04\x22\x4D\x18", "compressed with LZ4", UNPACK},
    {"7z\xBC\xAF", "a 7-Zip archive", UNPACK},
    {"Rar!\x1A", "a RAR archive", UNPACK},
    {"PK\x03\x04", "a zip archive that is no .xlsx or .npz, such as an .ods, or is cut short",
     "Save the sheet as .xlsx or CSV, or unpack the archive, and send that"},
    {"\xD0\xCF\x11\xE0", "an .xls workbook, or one with a password",
     "Save it as a plain .xlsx or as CSV, and send that"},
    {"<?xml", "XML, such as a workbook or a Gambit .gbt file",
     "Save it as CSV or as .nfg, and send that"},
    {"EFG 2", "a game tree in Gambit's .efg format",
     "Export its strategic form from Gambit as .nfg, and send that"},
    {"MATLAB 5.0 MAT", "a MATLAB file", "Save the matrix with writematrix, and send that"},
    {"%%MatrixMarket", "in the Matrix Market format", EXPORT},
    {"\x80\x04\x95", "a Python pickle", "Save the array with numpy.save, and send that"},
    {"\x80\x05\x95", "a Python pickle", "Save the array with numpy.save, and send that"},
    {"PAR1\x15", "a Parquet file", EXPORT},
    {"%PDF-", "a PDF document", EXPORT},
    {"\x89PNG", "a picture", EXPORT},
    {"\xFF\xD8\xFF", "a picture", EXPORT},
};

const input_format *format_named(reader *in, const char *name) {
    char names[64] = "";
    char *next = names;
    for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS; i++) {
        if (strcmp(name, FORMATS[i].name) == 0) {
            return &FORMATS[i];
        }
        next = stpcpy(stpcpy(next, i > 0 ? ", " : ""), FORMATS[i].name);
    }
    problem_set(in->error, PROBLEM_INVALID_OPTION, "`format` must be one of %s.", names);
    problem_at_field(in->error, "format");
    return NULL;
}

const input_format *format_recognise(reader *in, bool binary) {
    for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS; i++) {
        in->at = in->start;
        if (FORMATS[i].is_binary == binary && (!FORMATS[i].recognise || FORMATS[i].recognise(in))) {
            return &FORMATS[i];
        }
    }
    return NULL;
}

bool format_check_supported(reader *in) {
    text_span text = span_between(in->at, in->end);
    for (size_t i = 0; i < sizeof UNSUPPORTED / sizeof *UNSUPPORTED; i++) {
        const char *signature = UNSUPPORTED[i].signature;
        if (reader_peek(in) == *signature && span_starts_with(text, signature)) {
            return problem_set(in->error, PROBLEM_UNSUPPORTED_MEDIA_TYPE, "The file is %s. %s.",
                               UNSUPPORTED[i].what, UNSUPPORTED[i].remedy);
        }
    }
    return true;
}
