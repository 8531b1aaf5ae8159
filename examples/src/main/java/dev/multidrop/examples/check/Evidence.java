package dev.multidrop.examples.check;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusCall;
import dev.multidrop.core.BusException;
import dev.multidrop.core.CancelledException;
import dev.multidrop.core.ExchangeListener;
import dev.multidrop.core.LinkDownException;
import dev.multidrop.core.RefusedException;
import dev.multidrop.devices.scan.FoundDevice;
import dev.multidrop.examples.cli.Finder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads from one device, and keeps the bytes for the finding that they lead to. */
final class Evidence {
  private static final int TRIES = 3;

  /** The reads that test one assumption. They may stop at any failure. */
  interface Experiment {
    void run() throws BusException;
  }

  private final Bus bus;
  private final String device;
  private final List<Finding> findings = new ArrayList<>();
  private final List<String> exchanges = new ArrayList<>();
  private @Nullable Assumption subject;
  private String forms = "";

  Evidence(Bus bus, FoundDevice device) {
    this.bus = bus;
    this.device = Finder.label(device);
  }

  /** Runs an experiment. A read that fails leaves its assumption untested. */
  void test(Assumption assumption, Experiment experiment) throws BusException {
    subject = assumption;
    exchanges.clear();
    ExchangeListener listener = record -> exchanges.add(record.sent() + " -> " + record.received());
    bus.addListener(listener);
    try {
      experiment.run();
    } catch (LinkDownException | CancelledException fatal) {
      throw fatal;
    } catch (BusException e) {
      found(Finding.Result.UNTESTED, "A read failed. " + e.getMessage());
    } finally {
      bus.removeListener(listener);
    }
  }

  /**
   * Makes the next finding a contradiction, if the device has another form that the drivers accept.
   */
  void otherForm(boolean seen, String dialect) {
    if (seen) {
      forms += " It has the form " + dialect + ", which the drivers accept too.";
    }
  }

  /** Reports a finding, with the exchanges since the last one or since {@link #forget()}. */
  void found(Finding.Result result, String detail) {
    findings.add(
        new Finding(
            requireNonNull(subject),
            forms.isEmpty() ? result : Finding.Result.CONTRADICTED,
            device,
            detail + forms,
            forget().stream().distinct().toList()));
    forms = "";
  }

  /** Leaves the exchanges so far out of the next finding, and returns them. */
  List<String> forget() {
    List<String> forgotten = List.copyOf(exchanges);
    exchanges.clear();
    return forgotten;
  }

  /** Puts earlier exchanges into the next finding. */
  void recall(List<String> earlier) {
    exchanges.addAll(0, earlier);
  }

  List<Finding> findings() {
    return findings;
  }

  /**
   * Returns what a read gives, or empty if the device refuses it or is silent every time. One lost
   * reply must not pass for a contradiction.
   */
  static <T> Optional<T> ask(BusCall<T> read) throws BusException {
    for (int tries = 1; ; tries++) {
      try {
        return Optional.of(read.call());
      } catch (BusException e) {
        if (e.isSilence() ? tries == TRIES : e instanceof RefusedException) {
          return Optional.empty();
        }
        if (!e.isSilence()) {
          throw e;
        }
      }
    }
  }
}
