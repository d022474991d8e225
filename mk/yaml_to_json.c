/* Converts the YAML document on standard input to JSON, for the build of /openapi.json. Numbers
 * keep their digits, and members their order. */
#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <yaml.h>

enum {
    MOST_DEPTH = 100
}; /* An alias may lead back to the node that holds it. */

static const char JSON_LITERAL[] =
    "^(null|true|false|-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][-+]?[0-9]+)?)$";

/* What else YAML 1.2 reads as no string, and the merge key of YAML 1.1. */
static const char YAML_LITERAL[] = "^(~?|<<|null|true|false|[-+]?\\.(inf|nan)|0o[0-7]+|0x[0-9a-f]+|"
                                   "[-+]?(\\.[0-9]+|[0-9]+(\\.[0-9]*)?)(e[-+]?[0-9]+)?)$";

static void fail(yaml_mark_t place, const char *cause) {
    fprintf(stderr, "yaml_to_json: line %zu: %s\n", place.line + 1, cause);
    exit(EXIT_FAILURE);
}

static bool is_plain_match(const yaml_node_t *node, const char *pattern, int flags) {
    if (node->data.scalar.style != YAML_PLAIN_SCALAR_STYLE) {
        return false;
    }
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB | flags) != 0) {
        fail(node->start_mark, "out of memory");
    }
    bool matches = regexec(&compiled, (const char *)node->data.scalar.value, 0, NULL, 0) == 0;
    regfree(&compiled);
    return matches;
}

static void write_string(const yaml_node_t *node) {
    putchar('"');
    for (size_t k = 0; k < node->data.scalar.length; k++) {
        int byte = node->data.scalar.value[k];
        if (byte == '"' || byte == '\\' || byte == '\n') {
            printf("\\%c", byte == '\n' ? 'n' : byte);
        } else if (byte < ' ') {
            printf("\\u%04x", byte);
        } else {
            putchar(byte);
        }
    }
    putchar('"');
}

static void write_scalar(const yaml_node_t *node, bool is_key) {
    if (node->type != YAML_SCALAR_NODE) {
        fail(node->start_mark, "a key must be a scalar");
    }
    bool is_literal = is_plain_match(node, JSON_LITERAL, 0);
    if (!is_literal && is_plain_match(node, YAML_LITERAL, REG_ICASE)) {
        fail(node->start_mark, "write this value as JSON would, or quote it");
    }
    if (is_literal && !is_key) {
        fputs((const char *)node->data.scalar.value, stdout);
    } else {
        write_string(node);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): MOST_DEPTH bounds it. */
static void write_node(yaml_document_t *document, int index, int depth) {
    const yaml_node_t *node = yaml_document_get_node(document, index);
    if (depth > MOST_DEPTH) {
        fail(node->start_mark, "nested too deeply");
    }
    if (node->type == YAML_SEQUENCE_NODE) {
        const yaml_node_item_t *first = node->data.sequence.items.start;
        putchar('[');
        for (const yaml_node_item_t *item = first; item < node->data.sequence.items.top; item++) {
            fputs(item == first ? "" : ",", stdout);
            write_node(document, *item, depth + 1);
        }
        putchar(']');
    } else if (node->type == YAML_MAPPING_NODE) {
        const yaml_node_pair_t *first = node->data.mapping.pairs.start;
        putchar('{');
        for (const yaml_node_pair_t *pair = first; pair < node->data.mapping.pairs.top; pair++) {
            fputs(pair == first ? "" : ",", stdout);
            write_scalar(yaml_document_get_node(document, pair->key), true);
            putchar(':');
            write_node(document, pair->value, depth + 1);
        }
        putchar('}');
    } else {
        write_scalar(node, false);
    }
}

int main(void) {
    yaml_parser_t parser;
    yaml_document_t document;
    if (!yaml_parser_initialize(&parser)) {
        return EXIT_FAILURE;
    }
    yaml_parser_set_input_file(&parser, stdin);
    if (!yaml_parser_load(&parser, &document) || !yaml_document_get_root_node(&document)) {
        fail(parser.problem_mark, parser.problem ? parser.problem : "no document");
    }
    write_node(&document, 1, 0); /* The root is the first node. */
    putchar('\n');
    yaml_document_delete(&document);
    yaml_parser_delete(&parser);
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
