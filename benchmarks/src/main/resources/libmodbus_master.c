/* The read loop of ReadLoop.java, on libmodbus. Usage: PORT BAUD WARM_UP_READS READS
 * With a BAUD of 0, PORT is a Modbus TCP port on this machine. */
#include <modbus/modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double seconds(clockid_t clock) {
  struct timespec t;
  clock_gettime(clock, &t);
  return t.tv_sec + t.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  int baud = atoi(argv[2]);
  modbus_t *master =
      baud ? modbus_new_rtu(argv[1], baud, 'N', 8, 1) : modbus_new_tcp("127.0.0.1", atoi(argv[1]));
  modbus_set_slave(master, 1);
  modbus_set_response_timeout(master, 0, 200000);
  if (modbus_connect(master)) return 1;

  int warm_up = atoi(argv[3]), reads = atoi(argv[4]), right = 0, wrong = 0, failed = 0;
  double wall = 0, cpu = 0;
  for (int i = 0; i < warm_up + reads; i++) {
    if (i == warm_up) {
      right = wrong = failed = 0;
      wall = seconds(CLOCK_MONOTONIC);
      cpu = seconds(CLOCK_PROCESS_CPUTIME_ID);
    }
    uint16_t values[8];
    int address = 8 * (i % 500), same = 1;
    if (modbus_read_input_registers(master, address, 8, values) != 8) {
      failed++;
      continue;
    }
    for (int j = 0; j < 8; j++) same &= values[j] == address + j;
    right += same;
    wrong += !same;
  }
  printf("%d %d %d %f %f\n", right, wrong, failed, seconds(CLOCK_MONOTONIC) - wall,
         seconds(CLOCK_PROCESS_CPUTIME_ID) - cpu);
  modbus_close(master);
  return 0;
}
