package dev.multidrop.modbus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.multidrop.core.Bus;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.Echo;
import dev.multidrop.core.RefusedException;
import dev.multidrop.core.SerialTransport;
import dev.multidrop.fixtures.Await;
import dev.multidrop.fixtures.PtyPair;
import dev.multidrop.fixtures.Tools;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The client against a server that we did not write, through a pseudo-terminal. */
class PymodbusTest {
  private static PtyPair ptys;
  private static Process server;
  private static Bus bus;
  private static ModbusClient client;

  @BeforeAll
  static void startServer() throws Exception {
    Tools.require("pymodbus", Tools.PYTHON, "-c", "import pymodbus.server, serial_asyncio");
    ptys = PtyPair.create();
    Path script = Path.of(PymodbusTest.class.getResource("/rtu_server.py").toURI());
    server =
        new ProcessBuilder(Tools.PYTHON, script.toString(), ptys.far())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    SerialTransport port = SerialTransport.of(ptys.near(), 115_200);
    try (Bus probe = Bus.builder(port).replyTimeout(ofMillis(200)).open()) {
      Await.until("pymodbus answers", () -> ModbusClient.of(probe, 17).readCoils(0, 1).size() == 1);
    }
    bus = Bus.builder(port).replyTimeout(ofSeconds(5)).echo(Echo.OFF).open();
    client = ModbusClient.of(bus, 17);
  }

  @AfterAll
  static void stopServer() throws IOException {
    if (bus != null) {
      bus.close();
    }
    if (server != null) {
      server.destroyForcibly();
    }
    if (ptys != null) {
      ptys.close();
    }
  }

  @Test
  void readsDiscreteInputs() throws IOException {
    assertThat(client.readDiscreteInputs(2, 10)).hasToString("[0, 1, 0, 0, 1, 0, 0, 1, 0, 0]");
    assertThat(client.readDiscreteInputs(0, 2000).get(1998)).isTrue();
  }

  @Test
  void readsInputRegisters() throws IOException {
    assertThat(client.readInputRegisters(5, 2)).isEqualTo(Registers.of(1005, 1006));
    assertThat(client.readInputRegisters(0, 125).unsigned(124)).isEqualTo(1124);
  }

  @Test
  void writesAndReadsCoils() throws IOException {
    client.writeCoil(10, true);
    client.writeCoils(11, Bits.of(false, true, true, false, false, false, false, false, true));

    assertThat(client.readCoils(9, 12)).hasToString("[0, 1, 0, 1, 1, 0, 0, 0, 0, 0, 1, 0]");
  }

  @Test
  void writesAndReadsHoldingRegisters() throws IOException {
    client.writeRegister(20, -2);
    client.writeRegisters(21, Registers.of(3, 4));

    assertThat(client.readHoldingRegisters(19, 5)).isEqualTo(Registers.of(0, 65_534, 3, 4, 0));
  }

  @Test
  void masksARegister() throws IOException {
    client.writeRegister(30, 0x12);
    client.maskWriteRegister(30, 0xF2, 0x25);

    assertThat(client.readHoldingRegisters(30, 1).unsigned(0)).isEqualTo(0x17);
  }

  @Test
  void writesAndReadsInOneExchange() throws IOException {
    assertThat(client.readWriteRegisters(39, 3, 40, Registers.of(7, 8)))
        .isEqualTo(Registers.of(0, 7, 8));
  }

  @Test
  void readsValuesThatPymodbusLaidOut() throws IOException {
    Registers values = client.readHoldingRegisters(100, 6);

    assertThat(values.float32(0, WordOrder.CDAB)).isEqualTo(-12.5f);
    assertThat(values.signed64(2, WordOrder.CDAB)).isEqualTo(-1_234_567_890_123L);
  }

  @Test
  void runsAFunctionThatHasNoRecord() throws IOException {
    assertThat(client.raw(8, Bytes.hex("0000 A537"), 4)).isEqualTo(Bytes.hex("0000 A537"));
  }

  @Test
  void broadcastsAWrite() throws IOException {
    ModbusBroadcast.of(bus).writeRegister(50, 99);

    assertThat(client.readHoldingRegisters(50, 1).unsigned(0)).isEqualTo(99);
  }

  @Test
  void reportsAnExceptionReplyWithItsCode() {
    assertThat(
            catchThrowableOfType(RefusedException.class, () -> client.readInputRegisters(9000, 1))
                .code())
        .hasValue(2);
  }
}
