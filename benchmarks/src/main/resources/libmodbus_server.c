/*
 * A Modbus TCP server on libmodbus, for one client. It prints its loopback port, and ends when the
 * client does. Each input register holds its address.
 */
#include <arpa/inet.h>
#include <modbus/modbus.h>
#include <stdio.h>

int main(void) {
  modbus_t *server = modbus_new_tcp("127.0.0.1", 0);
  modbus_mapping_t *map = modbus_mapping_new(0, 0, 0, 4096);
  for (int i = 0; i < map->nb_input_registers; i++) map->tab_input_registers[i] = i;

  struct sockaddr_in address;
  socklen_t size = sizeof address;
  int listener = modbus_tcp_listen(server, 1);
  if (listener < 0 || getsockname(listener, (struct sockaddr *)&address, &size)) return 1;
  printf("%d\n", ntohs(address.sin_port));
  fflush(stdout);
  if (modbus_tcp_accept(server, &listener) < 0) return 1;

  uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
  for (int length; (length = modbus_receive(server, request)) >= 0;) {
    if (length > 0) modbus_reply(server, request, length, map);
  }
  return 0;
}
