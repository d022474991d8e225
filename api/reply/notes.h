/* The members `notes` and `readings`. Each is left out where it would be empty. */
#ifndef API_REPLY_NOTES_H
#define API_REPLY_NOTES_H

#include "api/formats/remarks.h"
#include "api/reply/writer.h"

void write_notes(writer *json, const input_remarks *remarks);
void write_readings(writer *json, const input_remarks *remarks);

#endif
