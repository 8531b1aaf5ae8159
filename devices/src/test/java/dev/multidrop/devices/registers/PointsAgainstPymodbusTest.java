package dev.multidrop.devices.registers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Echo;
import dev.multidrop.core.RefusedException;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.Unit;
import dev.multidrop.fixtures.Await;
import dev.multidrop.fixtures.PtyPair;
import dev.multidrop.fixtures.Tools;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.WordOrder;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Points against registers that a library that we did not write has laid out and serves. */
class PointsAgainstPymodbusTest {
  private static final BigDecimal HUGE = new BigDecimal("18364758544493064720");
  private static final List<Double> VALUES =
      List.of(230.125, -123_456_789.0, 4_023_456_789.0, -1234.56789, -1_234_567_890_123.0);

  private static final List<AutoCloseable> OPENED = new ArrayList<>();
  private static ModbusClient client;

  @BeforeAll
  static void serve() throws Exception {
    Tools.require("pymodbus", Tools.PYTHON, "-c", "import pymodbus.server, serial_asyncio");
    PtyPair cable = PtyPair.create();
    OPENED.add(cable);
    Path script = Path.of(PointsAgainstPymodbusTest.class.getResource("/typed_server.py").toURI());
    ProcessBuilder python = new ProcessBuilder(Tools.PYTHON, script.toString(), cable.far());
    Process server =
        python.redirectErrorStream(true).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    OPENED.add(0, server::destroyForcibly);
    SerialTransport port = SerialTransport.of(cable.near(), 115_200);
    try (Bus impatient = Bus.builder(port).replyTimeout(Duration.ofMillis(200)).open()) {
      Await.until("pymodbus answers", () -> !ModbusClient.of(impatient, 17).readCoils(0, 1).get(0));
    }
    Bus bus = Bus.builder(port).replyTimeout(Duration.ofSeconds(5)).echo(Echo.OFF).open();
    OPENED.add(0, bus);
    client = ModbusClient.of(bus, 17);
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable opened : OPENED) {
      opened.close();
    }
  }

  private static int baseOf(WordOrder order) {
    return 100 * List.of("ABCD", "CDAB", "BADC", "DCBA").indexOf(order.name());
  }

  private static List<StoredNumber> numbers(IntFunction<RegisterAddress> table, WordOrder order) {
    int base = baseOf(order);
    return List.of(
        table.apply(base).float32(order),
        table.apply(base + 2).signed32(order),
        table.apply(base + 4).unsigned32(order),
        table.apply(base + 6).float64(order),
        table.apply(base + 10).signed64(order));
  }

  @ParameterizedTest
  @EnumSource
  void everyWideTypeReadsAsPymodbusLaidItOut(WordOrder order) throws BusException {
    List<Point<Reading>> points =
        numbers(Point::input, order).stream().map(number -> number.in(Unit.NONE)).toList();
    Point<BigDecimal> huge = Point.input(baseOf(order) + 14).unsigned64(order).exact();
    MappedDevice mapped = RegisterMap.of(points).onDemand(huge).on(client);

    PointValues values = mapped.readAll();

    assertThat(points.stream().map(point -> values.get(point).value())).isEqualTo(VALUES);
    assertThat(mapped.read(huge)).isEqualTo(HUGE);
  }

  @ParameterizedTest
  @EnumSource
  void everyWideTypeIsWrittenAsPymodbusLaysItOut(WordOrder order) throws BusException {
    int base = baseOf(order);
    List<WritableNumber> points =
        numbers(Point::holding, order).stream()
            .map(number -> number.writable(-1e15, 1e15, Unit.NONE))
            .toList();
    WritablePoint<BigDecimal> huge = Point.holding(base + 14).unsigned64(order).exact().writable();
    MappedDevice mapped = RegisterMap.of(points).onDemand(huge).on(client);

    for (int i = 0; i < points.size(); i++) {
      mapped.write(points.get(i), VALUES.get(i));
    }
    mapped.write(huge, HUGE);

    assertThat(client.readHoldingRegisters(base, 18))
        .isEqualTo(client.readInputRegisters(base, 18));
  }

  @Test
  void theOtherTypesAreReadAroundAddressesThatPymodbusRefuses() throws BusException {
    Point<Reading> missing = Point.input(18).unsigned16().in(Unit.NONE);
    Point<Reading> probe = Point.input(20).signed16().scale(0.1).in(Unit.CELSIUS);
    Point<Reading> speed = Point.input(21).unsigned16().in(Unit.RPM);
    Point<String> model = Point.input(22).text(3, WordOrder.ABCD);
    Point<Reading> nan = Point.input(25).float32(WordOrder.CDAB).in(Unit.VOLT);
    Point<Boolean> door = Point.discreteInput(9);
    WritablePoint<Boolean> run = Point.coil(11).writable();
    MappedDevice mapped = RegisterMap.of(missing, probe, speed, model, nan, door, run).on(client);
    mapped.write(run, true);

    PointValues values = mapped.readAll();

    assertThat(values.failure(missing)).containsInstanceOf(RefusedException.class);
    assertThat(
            Stream.of(probe, speed, model, nan, door, run)
                .map(point -> values.get(point).toString()))
        .containsExactly("-21.5 °C", "65000 rpm", "SDM630", "NO_VALUE", "true", "true");
  }
}
