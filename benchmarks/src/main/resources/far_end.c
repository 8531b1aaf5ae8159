/*
 * A baud-paced device at the far end of a pseudo-terminal. Usage: far_end BAUD TURNAROUND_US FAULT
 *
 * It prints the terminal's name, and answers requests in order until standard input closes. Then it
 * prints how many Modbus gaps it saw, how many were too short, and the shortest in microseconds.
 *
 * A reply is handed over in pieces of eight bytes, as from a UART's FIFO, each at the moment when
 * its last bit would have arrived. A gap runs from the last piece to the next request's first byte.
 * It spins instead of sleeping, so that its own wake-ups are not charged to the master.
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

enum { PIECE = 8 };

static int line;
static int64_t character_ns, gap_ns, last_byte;

static int64_t now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1000000000LL + t.tv_nsec;
}

static void wait_until(int64_t time) {
  while (now() < time) {
  }
}

/* Sends bytes whose first bit leaves at `start`, and returns when the last has arrived. */
static int64_t transmit(const uint8_t *bytes, int length, int64_t start) {
  for (int sent = 0; sent < length; sent += PIECE) {
    int piece = length - sent < PIECE ? length - sent : PIECE;
    wait_until(start + (sent + piece) * character_ns);
    last_byte = now();
    if (write(line, bytes + sent, piece) != piece) exit(1);
  }
  return start + length * character_ns;
}

static int append_crc(uint8_t *frame, int length) {
  unsigned crc = 0xFFFF;
  for (int i = 0; i < length; i++) {
    crc ^= frame[i];
    for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xA001 : crc >> 1;
  }
  frame[length] = crc & 0xFF;
  frame[length + 1] = crc >> 8;
  return length + 2;
}

/* An input register below 0x1000 holds its address plus `bias`. All others hold 0. */
static int modbus_reply(const uint8_t *request, int unit, int bias, uint8_t *reply) {
  int address = request[2] << 8 | request[3], count = request[5] > 125 ? 125 : request[5];
  reply[0] = unit;
  reply[1] = request[1];
  reply[2] = 2 * count;
  for (int i = 0; i < count; i++) {
    int value = request[1] == 4 && address < 0x1000 ? address + i + bias : 0;
    reply[3 + 2 * i] = value >> 8;
    reply[4 + 2 * i] = value & 0xFF;
  }
  return append_crc(reply, 3 + 2 * count);
}

/* An EX-9017 whose inputs are at 0 to 7 V. */
static const char *dcon_reply(const uint8_t *command) {
  if (command[0] == '#') return ">+00.000+01.000+02.000+03.000+04.000+05.000+06.000+07.000\r";
  return command[3] == '2' ? "!01080600\r" : "!01FF\r";
}

static void answer_modbus(const uint8_t *request, int64_t began, int64_t start, const char *fault) {
  static int served;
  int tenth = served++ % 10 == 4;
  uint8_t frame[300] = {0};
  if (!strcmp(fault, "silent")) return;
  if (!strcmp(fault, "echo")) transmit(request, 8, began);
  if (!strcmp(fault, "late") && tenth) start += 300000000;
  if (!strcmp(fault, "foreign") && tenth) {
    start = transmit(frame, modbus_reply(request, 9, 1000, frame), start) + gap_ns;
  }
  frame[0] = 0;
  int before = !strcmp(fault, "leading"), after = !strcmp(fault, "trailing");
  int length = before + modbus_reply(request, request[0], 0, frame + before);
  frame[length] = 0;
  transmit(frame, length + after, start);
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  int baud = atoi(argv[1]);
  int64_t turnaround = atoll(argv[2]) * 1000;
  character_ns = 10000000000LL / baud;
  gap_ns = baud > 19200 ? 1750000 : 38500000000LL / baud;

  line = posix_openpt(O_RDWR | O_NOCTTY);
  if (line < 0 || grantpt(line) || unlockpt(line)) return 1;
  /* Holding the other end open keeps the terminal alive while no master has it. */
  int held = open(ptsname(line), O_RDWR | O_NOCTTY);
  struct termios raw;
  tcgetattr(held, &raw);
  cfmakeraw(&raw);
  tcsetattr(held, TCSANOW, &raw);
  printf("%s\n", ptsname(line));
  fflush(stdout);

  uint8_t pending[4096];
  int have = 0;
  long gaps = 0, too_short = 0;
  int64_t shortest = INT64_MAX, began = 0;
  struct pollfd sources[] = {{line, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
  while (poll(sources, 2, 0) >= 0 && !sources[1].revents) {
    if (!sources[0].revents) continue;
    if (have == 0) began = now();
    int count = read(line, pending + have, sizeof pending - have);
    if (count <= 0) return 1;
    have += count;
    while (have > 0) {
      int dcon = pending[0] == '#' || pending[0] == '$';
      uint8_t *end = dcon ? memchr(pending, '\r', have) : have >= 8 ? pending + 7 : NULL;
      if (!end) break;
      int length = end - pending + 1;
      int64_t start = began + length * character_ns + turnaround;
      if (dcon) {
        const char *reply = dcon_reply(pending);
        transmit((const uint8_t *)reply, strlen(reply), start);
      } else {
        if (last_byte) {
          gaps++;
          too_short += began - last_byte < gap_ns;
          if (began - last_byte < shortest) shortest = began - last_byte;
        }
        answer_modbus(pending, began, start, argv[3]);
      }
      have -= length;
      memmove(pending, pending + length, have);
      began = now();
    }
  }
  printf("%ld %ld %ld\n", gaps, too_short, gaps ? (long)(shortest / 1000) : 0);
  return 0;
}
