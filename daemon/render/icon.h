/* LCDproc's icons, as text. */
#ifndef DAEMON_RENDER_ICON_H
#define DAEMON_RENDER_ICON_H

/* The UTF-8 text of the icon of that name, in either case; NULL if there is none. */
const char *icon_text(const char *name);

#endif
