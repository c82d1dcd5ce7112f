/* Printing others' text so that it stays text. Write errors are left for check_output(). */
#ifndef CLIENT_LCDCTL_OUTPUT_H
#define CLIENT_LCDCTL_OUTPUT_H

#include <stddef.h>

/* With '?' for whatever could steer a terminal. Returns the number of characters. */
size_t print_plain(const char *text);
size_t count_characters(const char *text);

/* With its quotes. Nothing is lost, and nothing in it can steer a terminal either. */
void print_json_string(const char *text);

/* As the content of an element. */
void print_xml_text(const char *text);

#endif
