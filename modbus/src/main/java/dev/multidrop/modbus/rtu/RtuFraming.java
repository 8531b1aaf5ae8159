package dev.multidrop.modbus.rtu;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineSettings;
import dev.multidrop.core.spi.Framing;
import dev.multidrop.core.spi.Verdict;
import java.time.Duration;

/** Timing and shape of RTU replies in general. */
enum RtuFraming implements Framing {
  INSTANCE;

  static final String BAD_CRC =
      "its CRC is wrong. Suspect noise, missing termination, or two devices on one address";
  static final int EXCEPTION_LENGTH = 5;
  static final int NO_FRAME = -1;

  private static final Duration FIXED_GAP = Duration.ofNanos(1_750_000);
  private static final Duration BROADCAST_PAUSE = Duration.ofMillis(100);

  @Override
  public Duration gap(LineSettings settings) {
    // 3.5 characters of 11 bits, whatever the parity and stop bits, rounded up.
    int baud = settings.baudRate();
    return baud > 19_200 ? FIXED_GAP : Duration.ofNanos((38_500_000_000L + baud - 1) / baud);
  }

  @Override
  public Duration broadcastPause() {
    return BROADCAST_PAUSE;
  }

  @Override
  public int headerLength() {
    return 3;
  }

  @Override
  public Verdict<?> recognize(Bytes bytes) {
    int unit = bytes.get(0);
    int length = unit == 0 || unit > 247 ? NO_FRAME : replyLength(bytes);
    if (length == NO_FRAME) {
      return new Verdict.Noise<>();
    }
    if (bytes.length() < length) {
      return new Verdict.NeedMore<>();
    }
    return Crc16.fits(bytes, length)
        ? new Verdict.Foreign<>(length)
        : new Verdict.Damaged<>(length, BAD_CRC);
  }

  /** Returns the length that a reply's header announces; while it is incomplete, the least. */
  static int replyLength(Bytes bytes) {
    if (bytes.length() < 2) {
      return EXCEPTION_LENGTH;
    }
    int count = bytes.length() > 2 ? bytes.get(2) : 2;
    return switch (bytes.get(1)) {
      case 1, 2 -> count <= 251 ? 5 + count : NO_FRAME;
      case 3, 4, 23 -> count <= 250 && count % 2 == 0 ? 5 + count : NO_FRAME;
      case 5, 6, 15, 16 -> 8;
      case 22 -> 10;
      case 0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x8F, 0x90, 0x96, 0x97 -> EXCEPTION_LENGTH;
      default -> NO_FRAME;
    };
  }
}
