/*
 * LCDproc's menus. They draw on a screen of the daemon's own (screen_new() without a client), which
 * has input priority while a menu is open and is hidden otherwise.
 */
#ifndef DAEMON_MENU_MENU_H
#define DAEMON_MENU_MENU_H

#include "daemon/command/command.h"

/* NULL if memory is short. All clients are dropped before menus_free(), which takes NULL. */
struct menus *menus_new(struct server *server);
void menus_free(struct menus *menus);

/* server->settings is new; the panel's size may be too. */
void menus_reconfigure(struct menus *menus);

void menus_client_renamed(struct menus *menus, struct client *client);

/* Frees client->menu, which may be NULL, and returns its quota. */
void menus_drop_client(struct menus *menus, struct client *client);

/* A key that no client took. Returns whether the menus did. */
bool menus_key(struct menus *menus, const char *name);

/* menu_add_item, menu_set_item, menu_del_item, menu_goto and menu_set_main. */
extern const struct command menu_commands[];

#endif
