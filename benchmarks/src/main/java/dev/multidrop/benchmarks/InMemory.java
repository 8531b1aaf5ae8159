package dev.multidrop.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.spi.Exchange;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.core.spi.Verdict;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconCodec;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.dcon.ReplyShape;
import dev.multidrop.devices.Ex9017;
import dev.multidrop.devices.Reading;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.request.ReadInputRegisters;
import dev.multidrop.modbus.rtu.RtuCodec;
import dev.multidrop.modbus.rtu.RtuFrame;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.devices.SimulatedEx9017;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * The codecs alone, and whole exchanges with the simulator on its manual clock. Eight values each.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(3)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class InMemory {
  private final ModbusClient client;
  private final Ex9017 inputs;
  private final ReadInputRegisters request = new ReadInputRegisters(0, 8);
  private final Exchange<Registers> rtu = RtuCodec.exchange(1, request, Repeat.SAFE);
  private final Bytes rtuReply =
      new RtuFrame(1, request.encodeReply(Registers.of(new int[8]))).encode();
  private final DconCommand<String> command =
      DconCommand.read("#AA", ReplyShape.unaddressed('>', 56, 56), data -> data);
  private final Exchange<String> dcon = DconCodec.exchange(1, Checksum.ON, command);
  private final Bytes dconReply = DconCodec.encode(">" + "+02.635".repeat(8), Checksum.ON);

  /** Sets up a line with two devices. */
  public InMemory() {
    SimulatedLine line = SimulatedLine.withManualClock();
    line.add(new RegisterMapDevice(1).setInputRegisters(0, Registers.of(new int[8])));
    line.add(SimulatedEx9017.dcon(2));
    try {
      Bus bus = Bus.open(line);
      client = ModbusClient.of(bus, 1);
      inputs = Ex9017.dcon(bus, 2);
    } catch (BusException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void run() throws RunnerException {
    Report.table(
        "In memory (JMH)", List.of("Operation", "Time (ns)", "Per second", "Allocated (bytes)"));
    for (RunResult run :
        new Runner(
                new OptionsBuilder()
                    .include(InMemory.class.getName())
                    .addProfiler(GCProfiler.class)
                    .verbosity(VerboseMode.SILENT)
                    .shouldFailOnError(true)
                    .build())
            .run()) {
      double nanos = run.getPrimaryResult().getScore();
      double bytes = requireNonNull(run.getSecondaryResults().get("gc.alloc.rate.norm")).getScore();
      Report.row(
          List.of(
              run.getPrimaryResult().getLabel(),
              Report.number(nanos, 0)
                  + " ± "
                  + Report.number(run.getPrimaryResult().getScoreError(), 0),
              Report.number(1e9 / nanos, 0),
              Report.number(bytes, 0)));
    }
  }

  /** Client, bus, line and device. */
  @Benchmark
  public Registers exchangeModbus() throws BusException {
    return client.readInputRegisters(0, 8);
  }

  /** Facade, client, bus, line and device. */
  @Benchmark
  public List<Reading> exchangeEx9017() throws BusException {
    return inputs.readAll();
  }

  /** A request to its frame. */
  @Benchmark
  public Exchange<Registers> rtuEncode() {
    return RtuCodec.exchange(1, request, Repeat.SAFE);
  }

  /** A reply to its registers. */
  @Benchmark
  public Verdict<Registers> rtuDecode() {
    return rtu.judge(rtuReply);
  }

  /** A command to its frame, with checksum. */
  @Benchmark
  public Exchange<String> dconEncode() {
    return DconCodec.exchange(1, Checksum.ON, command);
  }

  /** A reply to its data, with checksum. */
  @Benchmark
  public Verdict<String> dconDecode() {
    return dcon.judge(dconReply);
  }
}
