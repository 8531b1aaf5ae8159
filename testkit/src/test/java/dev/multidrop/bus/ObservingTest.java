package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.DeviceStatistics;
import dev.multidrop.core.ExchangeListener;
import dev.multidrop.core.ExchangeRecord;
import dev.multidrop.core.RefusedException;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.testkit.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class ObservingTest extends OnASimulatedLine {
  @Test
  void aListenerGetsEveryTryWithItsBytesTimingAndOutcome() throws BusException {
    Bytes request = Bytes.hex("01 03 01 00 00 01 85 F6");
    Bytes reply = Bytes.hex("00 01 03 02 6D 60 94 FC");
    device.expect(request, Bytes.EMPTY).expect(request, reply);
    Bus bus = bus(builder -> builder.retries(1));
    List<ExchangeRecord> seen = new ArrayList<>();
    bus.addListener(seen::add);

    read(bus, 1, 0x100);

    assertThat(seen)
        .extracting(ExchangeRecord::outcome)
        .containsExactly(ExchangeRecord.Outcome.NO_REPLY, ExchangeRecord.Outcome.REPLIED);
    ExchangeRecord last = seen.get(1);
    assertThat(
            List.<Object>of(
                last.device(),
                last.request(),
                last.attempt(),
                last.sent(),
                last.received(),
                last.time(),
                last.duration(),
                last.outcome()))
        .containsExactly(
            RtuCodec.deviceId(1),
            "read 1 holding register at 0x0100",
            2,
            request,
            reply,
            seen.get(0).time().plus(seen.get(0).duration()),
            line.settings().wireTime(8).multipliedBy(2).plusMillis(2),
            ExchangeRecord.Outcome.REPLIED);
  }

  @Test
  void aListenerThatThrowsHarmsNeitherTheCallNorTheNextListener() throws BusException {
    addUnit(1);
    Bus bus = bus();
    List<ExchangeRecord> seen = new ArrayList<>();
    ExchangeListener second = seen::add;
    bus.addListener(
        exchange -> {
          throw new AssertionError("on purpose");
        });
    bus.addListener(second);

    assertThat(read(bus, 1, 0)).isEqualTo(100);
    bus.removeListener(second);
    assertThat(read(bus, 1, 0)).isEqualTo(100);
    assertThat(seen).hasSize(1);
  }

  @Test
  void eachDeviceHasItsOwnCounters() throws BusException {
    addUnit(1);
    addUnit(2);
    Bus bus = bus(builder -> builder.retries(1));
    read(bus, 2, 0);
    line.inject(Fault.delay(ofMillis(300)).once());
    read(bus, 1, 0);
    line.inject(Fault.damage().atRate(1, 3).once());
    read(bus, 1, 0);
    line.inject(Fault.junkBefore(Bytes.of(0, 0)).once());
    assertThatThrownBy(() -> read(bus, 1, 9)).isInstanceOf(RefusedException.class);

    DeviceStatistics one = bus.statistics(RtuCodec.deviceId(1));
    assertThat(
            List.of(
                one.requests(),
                one.retries(),
                one.timeouts(),
                one.damagedReplies(),
                one.refusals(),
                one.lateReplies()))
        .containsExactly(5L, 2L, 1L, 1L, 1L, 1L);
    assertThat(one.noiseBytes()).isGreaterThanOrEqualTo(2);
    Duration latency = line.settings().wireTime(8).plus(line.settings().wireTime(7)).plusMillis(2);
    DeviceStatistics two = bus.statistics().get(RtuCodec.deviceId(2));
    assertThat(List.of(two.requests(), two.retries(), two.noiseBytes()))
        .containsExactly(1L, 0L, 0L);
    assertThat(List.of(two.meanLatency(), two.maxLatency())).containsOnly(latency);
  }

  @Test
  void aHealthyLineLogsEachFrameAtTraceAndNothingElse() throws BusException {
    List<String> log = new ArrayList<>();
    Handler handler =
        new Handler() {
          @Override
          public void publish(LogRecord entry) {
            log.add(entry.getLevel() + " " + entry.getMessage());
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    Logger logger = Logger.getLogger("dev.multidrop");
    logger.setLevel(Level.ALL);
    logger.addHandler(handler);
    try (Bus bus = Bus.open(line)) {
      device.expect("#010", ">+01.000");
      DconClient.of(bus, 1).execute(Frames.analogInput());
    } finally {
      logger.removeHandler(handler);
      logger.setLevel(null);
    }

    assertThat(log)
        .containsExactly(
            "FINEST " + line + " > \"#010\\r\"", "FINEST " + line + " < \">+01.000\\r\"");
  }
}
