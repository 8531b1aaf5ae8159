package dev.multidrop.devices.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.devices.internal.mmc.MmcAddresses;
import dev.multidrop.devices.internal.mmc.ScaledCodec;
import java.time.Duration;

/**
 * The settings of an alarm. Start from {@link #of}.
 *
 * @param channel ALPV: the channel watched, 1 to 32
 * @param function ALFU: when the alarm is on
 * @param setPoint ALSP: a value, or a deviation, in that channel's unit; it must fit 16 signed bits
 *     with that channel's decimals
 * @param hysteresis ALHY: likewise, and not negative
 * @param contact the upper or lower half of ALFU's codes
 * @param mode ALMD: standby and latch
 * @param delay ALDT: 0 to 32767 whole steps of that channel's {@link MmcParameter#TIME_BASE}
 */
public record AlarmSettings(
    int channel,
    AlarmFunction function,
    double setPoint,
    double hysteresis,
    AlarmContact contact,
    AlarmMode mode,
    Duration delay) {
  /**
   * Refuses what no channel's scaling could make valid.
   *
   * @param channel 1 to 32
   * @param function when the alarm is on
   * @param setPoint -32768 to 32767
   * @param hysteresis 0 to 32767
   * @param contact how the output follows
   * @param mode standby and latch
   * @param delay whole seconds, up to 32767 minutes
   */
  public AlarmSettings {
    MmcAddresses.checkChannel(channel);
    requireNonNull(function, "function");
    ScaledCodec.ANY_NUMBER.check("ALSP", setPoint);
    ScaledCodec.HYSTERESIS.check("ALHY", hysteresis);
    requireNonNull(contact, "contact");
    requireNonNull(mode, "mode");
    ScaledCodec.TIME.check("ALDT", delay);
  }

  /**
   * {@return a normally open alarm with no hysteresis, special mode or delay}
   *
   * @param channel the channel to watch, 1 to 32
   * @param function when the alarm is on
   * @param setPoint in that channel's unit
   */
  public static AlarmSettings of(int channel, AlarmFunction function, double setPoint) {
    return new AlarmSettings(
        channel,
        function,
        setPoint,
        0,
        AlarmContact.NORMALLY_OPEN,
        AlarmMode.NORMAL,
        Duration.ZERO);
  }

  /**
   * {@return these settings with another set-point}
   *
   * @param setPoint in the channel's unit
   */
  public AlarmSettings withSetPoint(double setPoint) {
    return new AlarmSettings(channel, function, setPoint, hysteresis, contact, mode, delay);
  }

  /**
   * {@return these settings with another hysteresis}
   *
   * @param hysteresis in the channel's unit; not negative
   */
  public AlarmSettings withHysteresis(double hysteresis) {
    return new AlarmSettings(channel, function, setPoint, hysteresis, contact, mode, delay);
  }

  /**
   * {@return these settings with another contact}
   *
   * @param contact how the output follows the alarm
   */
  public AlarmSettings withContact(AlarmContact contact) {
    return new AlarmSettings(channel, function, setPoint, hysteresis, contact, mode, delay);
  }

  /**
   * {@return these settings with another mode}
   *
   * @param mode standby and latch
   */
  public AlarmSettings withMode(AlarmMode mode) {
    return new AlarmSettings(channel, function, setPoint, hysteresis, contact, mode, delay);
  }

  /**
   * {@return these settings with another delay}
   *
   * @param delay whole steps of the channel's time base
   */
  public AlarmSettings withDelay(Duration delay) {
    return new AlarmSettings(channel, function, setPoint, hysteresis, contact, mode, delay);
  }
}
