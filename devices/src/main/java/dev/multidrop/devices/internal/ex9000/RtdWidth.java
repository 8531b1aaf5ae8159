package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.core.BusException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommand;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Tells the RTD modules with three channels from those with six, where one reply fits both. Three
 * fields are either channels 0 to 2 of the first kind, or the three enabled channels of the second.
 * The mask does not settle it, for a module may keep bits for channels that it lacks.
 */
final class RtdWidth {
  private static final int NARROW = 3;
  private static final int WIDE = 6;

  private RtdWidth() {}

  /**
   * Returns how many channels the module has that sent a reply for all its channels. That is {@code
   * presumed} unless taking the reply so would put values on the wrong channels.
   *
   * @param readOne the command that reads a channel alone, which is refused if there is none such
   */
  static int of(
      DconClient client,
      int presumed,
      int mask,
      List<String> fields,
      IntFunction<DconCommand<?>> readOne)
      throws BusException {
    int enabled = Channels.within(mask, WIDE).mask();
    int highest = 31 - Integer.numberOfLeadingZeros(enabled);
    if (presumed > WIDE
        || fields.size() != NARROW
        || Integer.bitCount(enabled) != NARROW
        || highest < NARROW) {
      return presumed;
    }
    if (fields.contains(Fields.BLANK)) {
      return NARROW;
    }
    if (IntStream.range(0, NARROW)
        .anyMatch(i -> (enabled >> i & 1) == 0 && Fields.hasValue(fields.get(i)))) {
      return WIDE;
    }
    try {
      client.execute(readOne.apply(highest));
      return WIDE;
    } catch (RefusedException noSuchChannel) {
      return NARROW;
    }
  }
}
