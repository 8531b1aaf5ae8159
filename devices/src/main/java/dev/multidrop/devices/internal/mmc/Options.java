package dev.multidrop.devices.internal.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Check;
import dev.multidrop.devices.mmc.AlarmFlagLocation;
import dev.multidrop.devices.mmc.ReadFunction;
import java.time.Duration;

/** What a user can adjust on a facade. */
public record Options(
    Duration cacheTime, int liveAddress, ReadFunction function, AlarmFlagLocation alarmFlags) {
  public static final Options DEFAULT =
      new Options(
          Duration.ofSeconds(5),
          MmcAddresses.LIVE_BLOCK,
          ReadFunction.INPUT_REGISTERS,
          AlarmFlagLocation.AT_110E);

  public Options {
    int liveLength =
        (MmcAddresses.CHANNELS - 1) * MmcAddresses.LIVE_STRIDE + MmcAddresses.LIVE_COUNT;
    Check.range("scaling cache time", cacheTime, Duration.ZERO, Duration.ofDays(1));
    Check.range("the live block's address", liveAddress, 0, 0x10000 - liveLength);
    requireNonNull(function, "function");
    requireNonNull(alarmFlags, "location");
  }

  public Options withCacheTime(Duration time) {
    return new Options(time, liveAddress, function, alarmFlags);
  }

  public Options withLiveBlock(int address, ReadFunction readWith) {
    return new Options(cacheTime, address, readWith, alarmFlags);
  }

  public Options withAlarmFlags(AlarmFlagLocation location) {
    return new Options(cacheTime, liveAddress, function, location);
  }
}
