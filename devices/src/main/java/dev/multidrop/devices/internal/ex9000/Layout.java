package dev.multidrop.devices.internal.ex9000;

import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.ex9000.ChannelSet;
import dev.multidrop.devices.ex9000.DataFormat;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The settings that give an analog reply its meaning. A reply that does not fit them throws {@link
 * IllegalArgumentException} with the reason.
 *
 * @param scales one for each channel
 * @param mask as the module gave it, which may have bits for channels that the model lacks
 */
record Layout(DataFormat format, List<Scale> scales, int mask) {
  ChannelSet enabled() {
    return Channels.within(mask, scales.size());
  }

  /** Returns whether a reply for these channels would hold any value. */
  boolean measuresAny(ChannelSet asked) {
    return (asked.mask() & mask) != 0;
  }

  /** Returns a reading for each channel asked for. No fields at all means that none is measured. */
  List<Reading> decode(List<String> fields, ChannelSet asked, boolean confirmed) {
    ChannelSet enabled = enabled();
    int all = Integer.bitCount(asked.mask());
    int measured = Integer.bitCount(asked.mask() & enabled.mask());
    if (fields.size() != all && fields.size() != measured) {
      throw new IllegalArgumentException(
          "it has " + fields.size() + " values for " + all + " channels, " + measured + " enabled");
    }
    List<Reading> readings = new ArrayList<>(all);
    int next = 0;
    for (int channel = 0; channel < scales.size(); channel++) {
      if (!asked.contains(channel)) {
        continue;
      }
      Scale scale = scales.get(channel);
      if (!enabled.contains(channel)) {
        readings.add(Reading.without(Quality.DISABLED, scale.unitIn(format)));
        // Modules send spaces, send zeros, or leave the field out.
        String field = fields.size() == all ? fields.get(next++) : Fields.BLANK;
        if (!confirmed && Fields.hasValue(field)) {
          throw new IllegalArgumentException("channel " + channel + " is disabled, but " + field);
        }
      } else if (fields.get(next).equals(Fields.BLANK)) {
        throw new IllegalArgumentException("channel " + channel + " is enabled, but blank");
      } else {
        readings.add(scale.fromField(fields.get(next++), format, confirmed));
      }
    }
    return Collections.unmodifiableList(readings);
  }
}
