package dev.multidrop.examples.monitor;

import dev.multidrop.core.BusCall;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.RefusedException;
import dev.multidrop.core.poll.Poll;
import dev.multidrop.core.poll.Poller;
import dev.multidrop.core.poll.Sample;
import dev.multidrop.devices.AnalogInputs;
import dev.multidrop.devices.Device;
import dev.multidrop.devices.Ex9067D;
import dev.multidrop.devices.MmcController;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.devices.ex9000.ChannelSet;
import dev.multidrop.devices.mmc.MmcSnapshot;
import dev.multidrop.devices.scan.FoundDevice;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The poll of one device, and its samples as rows of text. */
final class Watch {
  /** One channel of one sample. A relay's value is 1 or 0. */
  record Row(
      Instant time, FoundDevice device, int channel, String value, String unit, String quality) {
    String model() {
      return device.model().orElseThrow().toString();
    }
  }

  private final FoundDevice found;
  private final List<Integer> channels;
  private final Poll<List<Reading>> poll;
  private Instant shown = Instant.MIN;
  private boolean failing;

  Watch(FoundDevice found, Device device, Poller poller, Duration period) {
    this.found = found;
    BusCall<List<Reading>> read;
    if (device instanceof AnalogInputs inputs) {
      channels = IntStream.range(0, inputs.channelCount()).boxed().toList();
      read = inputs::readAll;
    } else if (device instanceof Ex9067D relays) {
      channels = IntStream.range(0, relays.channelCount()).boxed().toList();
      read = () -> states(relays.readAll());
    } else {
      channels = IntStream.rangeClosed(1, 32).boxed().toList();
      read = () -> processValues(((MmcController) device).snapshot());
    }
    poll = poller.poll(found.id().toString(), period, read);
  }

  private List<Reading> states(ChannelSet on) {
    return channels.stream()
        .map(relay -> Reading.of(on.contains(relay) ? 1 : 0, Unit.NONE))
        .toList();
  }

  /** The channels after the last one that the controller does not refuse are not fitted. */
  private List<Reading> processValues(MmcSnapshot snapshot) {
    int fitted = channels.size();
    while (snapshot.failures().get(fitted) instanceof RefusedException) {
      fitted--;
    }
    return channels.stream()
        .limit(fitted)
        .map(channel -> snapshot.values().get(channel))
        .map(
            live ->
                live == null ? Reading.without(Quality.UNREADABLE, Unit.NONE) : live.processValue())
        .toList();
  }

  boolean isFailing() {
    return failing;
  }

  /** Waits for a sample that has not been shown. A device that fails gives rows without values. */
  Grid.Section next(LineClock clock, Consumer<String> onFailure) throws InterruptedException {
    while (true) {
      Optional<Sample<List<Reading>>> fresh =
          poll.latest().filter(sample -> !sample.time().equals(shown));
      Optional<Exception> failure = poll.failure();
      if (fresh.isPresent()) {
        failing = false;
        shown = fresh.get().time();
        return new Grid.Section(
            IntStream.range(0, fresh.get().value().size())
                .mapToObj(i -> row(channels.get(i), fresh.get().value().get(i)))
                .toList(),
            Optional.empty());
      }
      if (failure.isPresent()) {
        String cause = String.valueOf(failure.get().getMessage());
        if (!failing) {
          onFailure.accept(cause);
        }
        failing = true;
        Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
        return new Grid.Section(
            channels.stream()
                .map(channel -> new Row(now, found, channel, "", "", "NO_DATA"))
                .toList(),
            Optional.of(cause));
      }
      clock.sleep(Duration.ofMillis(10));
    }
  }

  private Row row(int channel, Reading reading) {
    String value =
        reading.isOk()
            ? new BigDecimal(reading.value(), new MathContext(6))
                .stripTrailingZeros()
                .toPlainString()
            : "";
    return new Row(
        shown.truncatedTo(ChronoUnit.MILLIS),
        found,
        channel,
        value,
        reading.unit().symbol(),
        reading.quality().name());
  }
}
