#include "daemon/menu/menu.h"

#include <stdlib.h>

#include "daemon/menu/navigate.h"

struct menus *menus_new(struct server *server)
{
	struct menus *menus = calloc(1, sizeof(*menus));

	if (!menus)
		return NULL;
	menus->server = server;
	menus->view = view_new(server);
	menus->main = item_new_main();
	if (menus->view && menus->main)
		return menus;
	menus_free(menus);
	return NULL;
}

void menus_free(struct menus *menus)
{
	if (!menus)
		return;
	item_free(menus->main);
	view_free(menus->view);
	free(menus);
}

void menus_reconfigure(struct menus *menus)
{
	navigate_redraw(menus);
}

void menus_client_renamed(struct menus *menus, struct client *client)
{
	if (client->menu)
		navigate_changed(menus, client->menu->root);
}

void menus_drop_client(struct menus *menus, struct client *client)
{
	if (client->menu)
		navigate_remove(menus, client->menu->root);
}
