package dev.multidrop.testkit.internal.mmc;

import java.util.Arrays;
import java.util.Optional;

/**
 * The parameters of an MMC channel whose range the manual gives. The rest of a channel's 104
 * registers (PID terms, PVSE and the program) start at 0 and take any value.
 */
public enum MmcParameter {
  SV(0x00, -32768, 32767, 0),
  RAMP(0x01, 0, 30000, 0),
  SOFT(0x02, 0, 30000, 0),
  HOUT(0x03, 0, 1000, 0),
  COUT(0x04, 0, 1000, 0),
  RUN(0x05, 0, 7, 0),
  TYPE(0x24, 0, 13, 1),
  SCAL(0x25, 0, 30000, 0),
  SCAH(0x26, 0, 30000, 1000),
  CUT(0x27, 0, 3, 0),
  UNIT(0x28, 0, 2, 0),
  DP(0x29, 0, 3, 1),
  ACT(0x2A, 0, 1, 1),
  LOLT(0x2B, -32768, 32767, -500),
  HILT(0x2C, -32768, 32767, 13700),
  FILT(0x2D, 0, 999, 0),
  PTME(0x2E, 0, 1, 0),
  EROP(0x2F, 0, 3, 0),
  SPOF(0x30, -30000, 30000, 0),
  PVOF(0x31, -30000, 30000, 0),
  O1CT(0x33, -5, 60, 1),
  O1CH(0x34, 0, 8000, 8000),
  O1CL(0x35, 0, 8000, 0),
  O1UH(0x36, 0, 1000, 1000),
  O1UL(0x37, 0, 1000, 0),
  O2CT(0x38, -5, 60, 1),
  O2CH(0x39, 0, 8000, 8000),
  O2CL(0x3A, 0, 8000, 0),
  O2UH(0x3B, 0, 1000, 1000),
  O2UL(0x3C, 0, 1000, 0);

  /** The cycle time that turns an output into a copy of the process value. */
  static final int RETRANSMIT_PV = -4;

  /** The cycle time that turns an output into a copy of the set-point. */
  static final int RETRANSMIT_SV = -5;

  final int offset;
  final int initial;
  private final int min;
  private final int max;

  MmcParameter(int offset, int min, int max, int initial) {
    this.offset = offset;
    this.min = min;
    this.max = max;
    this.initial = initial;
  }

  static Optional<MmcParameter> at(int offset) {
    return Arrays.stream(values()).filter(row -> row.offset == offset).findFirst();
  }

  /** Returns whether the value that a channel has for this parameter is a documented one. */
  boolean isValidIn(MmcSettings.Channel channel) {
    int value = channel.get(this);
    if (value < min || value > max) {
      return false;
    }
    return switch (this) {
      case SV -> value >= channel.get(LOLT) && value <= channel.get(HILT);
      case LOLT, HILT -> channel.type().spans(value, channel);
      case DP -> value <= 1 || channel.type().isLinear();
      case O1CT, O2CT -> value >= 0 || value <= RETRANSMIT_PV;
      default -> true;
    };
  }
}
