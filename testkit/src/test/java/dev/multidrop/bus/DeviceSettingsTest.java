package dev.multidrop.bus;

import static dev.multidrop.core.DeviceSettings.sameAsBus;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.DeviceSettings;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.testkit.Fault;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Unit 1 has settings of its own, and unit 2 those of the bus. */
class DeviceSettingsTest extends OnASimulatedLine {
  private Bus busWith(DeviceSettings settings) throws BusException {
    addUnit(1);
    addUnit(2);
    return bus(builder -> builder.device(ModbusClient.idOf(1), settings));
  }

  @Test
  void aSlowDeviceGetsItsOwnTimeoutAndTheLongestExchangeCoversIt() throws BusException {
    Bus bus = busWith(sameAsBus().withReplyTimeout(ofSeconds(1)));
    line.inject(Fault.delay(ofMillis(900)));

    assertThat(read(bus, 1, 0)).isEqualTo(100);
    assertThatThrownBy(() -> read(bus, 2, 0)).hasMessageContaining("no reply within 200 ms");
    assertThat(bus.longestExchange()).isEqualTo(bus().longestExchange().plusMillis(800));
  }

  @Test
  void aLongerTimeoutLengthensTheLateReplyWindow() throws BusException {
    Bus bus = busWith(sameAsBus().withReplyTimeout(ofSeconds(1)));
    line.inject(Fault.delay(ofMillis(2900)).once());
    assertThatThrownBy(() -> read(bus, 1, 0)).hasMessageContaining("no reply within 1 s");

    assertThat(read(bus, 1, 1)).isEqualTo(101);
    assertThat(now()).isGreaterThan(ofMillis(2900));
  }

  @Test
  void aShorterTimeoutDoesNotShortenIt() throws BusException {
    Bus bus = busWith(sameAsBus().withReplyTimeout(ofMillis(20)));
    line.inject(Fault.delay(ofMillis(400)).once());
    assertThatThrownBy(() -> read(bus, 1, 0)).hasMessageContaining("no reply within 20 ms");

    assertThat(read(bus, 1, 1)).isEqualTo(101);
    assertThat(now()).isGreaterThan(ofMillis(400));
  }

  @Test
  void aDeviceGetsItsOwnRetries() throws BusException {
    Bus bus = busWith(sameAsBus().withRetries(2));
    line.inject(Fault.offline());

    assertThatThrownBy(() -> read(bus, 1, 0)).hasMessageContaining("(try 3)");
    assertThatThrownBy(() -> read(bus, 2, 0)).hasMessageNotContaining("(try");
  }

  @Test
  void onlyTheDeviceThatIsSlowToListenWaitsForItsGap() throws BusException {
    Bus bus = busWith(sameAsBus().withFrameGap(ofMillis(30)));

    read(bus, 2, 0);
    read(bus, 2, 0);
    assertThat(now()).isLessThan(ofMillis(15));
    line.inject(Fault.slowToListen(ofMillis(30)));

    assertThat(read(bus, 1, 0)).isEqualTo(100);
  }

  @Test
  void othersUseTheLineWhileADeviceRestsBetweenRequests() throws BusException {
    Bus bus = busWith(sameAsBus().withLeastInterval(ofSeconds(1)));
    read(bus, 1, 0);
    Duration answered = now();
    CompletableFuture<Integer> next = inBackground(() -> read(bus, 1, 1));

    assertThat(read(bus, 2, 0)).isEqualTo(200);
    assertThat(now()).isLessThan(ofMillis(15));
    line.advance(ofSeconds(2));

    assertThat(next).isCompletedWithValue(101);
    assertThat(line.traffic().entries().get(4).time()).isEqualTo(answered.plusSeconds(1));
  }

  @Test
  void aBadSettingIsRefusedWithItsRange() {
    assertThatThrownBy(() -> sameAsBus().withReplyTimeout(Duration.ZERO))
        .hasMessageContaining("1 ms");
    assertThatThrownBy(() -> sameAsBus().withRetries(-1)).hasMessageContaining("0..100");
    assertThatThrownBy(() -> sameAsBus().withFrameGap(ofMillis(-1)))
        .hasMessageContaining("frame gap");
    assertThatThrownBy(() -> sameAsBus().withLeastInterval(Duration.ofDays(1)))
        .hasMessageContaining("least interval");
  }

  @Test
  void settingsAreValuesThatPrintWhatDiffersFromTheBus() {
    DeviceSettings slow = sameAsBus().withReplyTimeout(ofSeconds(2)).withRetries(0);

    assertThat(slow)
        .isEqualTo(sameAsBus().withRetries(0).withReplyTimeout(ofMillis(2000)))
        .hasSameHashCodeAs(slow.withRetries(0))
        .isNotIn(
            slow.withRetries(1),
            slow.withReplyTimeout(ofSeconds(1)),
            slow.withFrameGap(ofMillis(5)),
            slow.withLeastInterval(ofMillis(5)));
    assertThat(slow.withFrameGap(ofMillis(5)).withLeastInterval(ofSeconds(1)))
        .hasToString("reply timeout 2 s, retries 0, frame gap 5 ms, least interval 1 s");
    assertThat(sameAsBus()).hasToString("same as the bus");
  }
}
