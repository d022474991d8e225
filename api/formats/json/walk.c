#include "api/formats/json/walk.h"

#include "api/formats/json/outline.h"
#include "api/formats/json/piece.h"

json_walk walk_into(text_span container) {
    char open = *container.bytes;
    return (json_walk){.at = container.bytes + 1, .close = open == '{' ? '}' : ']'};
}

static bool pass_key(reader *in, json_walk *walk) {
    reader_skip(in, CHAR_WHITE);
    if (walk->close != '}') {
        return true;
    }
    if (reader_peek(in) != '"' || !json_take_scalar(in, &walk->key)) {
        return json_unexpected(in, "a name in double quotes");
    }
    bool has_colon = json_accept(in, ':');
    reader_skip(in, CHAR_WHITE);
    return has_colon || json_unexpected(in, "`:`");
}

bool walk_to_value(reader *in, json_walk *walk) {
    in->at = walk->at;
    reader_skip(in, CHAR_WHITE);
    if (walk->close ? reader_accept(in, walk->close) : in->at == in->end) {
        return false;
    }
    bool is_parted = !walk->started || !walk->close || reader_accept(in, ',');
    walk->failed = !(is_parted || json_unexpected(in, "`,`")) || !pass_key(in, walk);
    walk->started = true;
    return !walk->failed;
}

bool walk_past_value(reader *in, json_walk *walk) {
    json_member item;
    walk->failed = !json_skip_value(in, false, &item);
    walk->value = item.value;
    walk->at = in->at;
    return !walk->failed;
}

bool walk_on(reader *in, json_walk *walk) {
    return walk_to_value(in, walk) && walk_past_value(in, walk);
}
