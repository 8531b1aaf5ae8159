package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Echo;
import dev.multidrop.core.LinkDownException;
import dev.multidrop.core.TcpTransport;
import dev.multidrop.fixtures.Ser2net;
import dev.multidrop.fixtures.Warnings;
import dev.multidrop.modbus.ModbusClient;
import dev.multidrop.modbus.Registers;
import dev.multidrop.testkit.RegisterMapDevice;
import dev.multidrop.testkit.SimulatedLine;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real ser2net that is in the wrong mode, or taken. */
class ServerModeTest {
  private final SimulatedLine line = SimulatedLine.withRealClock();
  private final RegisterMapDevice device =
      line.add(new RegisterMapDevice(1).setHoldingRegisters(0, Registers.of(7, 0x00FF)));
  private Ser2net ser2net;
  private TcpTransport server;

  /** Starts the server, and returns the first client's bus. */
  private Bus serve(String mode) throws IOException {
    ser2net = new Ser2net(line, mode);
    server = ser2net.transport();
    return open();
  }

  private Bus open() throws BusException {
    return Bus.builder(server).replyTimeout(ofSeconds(10)).retries(0).echo(Echo.OFF).open();
  }

  @AfterEach
  void stop() throws IOException {
    if (ser2net != null) {
      ser2net.close();
    }
  }

  private static int read(Bus bus, int address) throws BusException {
    return ModbusClient.of(bus, 1).readHoldingRegisters(address, 1).unsigned(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"telnet,tcp", "telnet(rfc2217),tcp"})
  void aWriteThatTelnetWouldDamageIsNotSent(String mode) throws Exception {
    try (Warnings warnings = Warnings.collect();
        Bus bus = serve(mode)) {
      assertThat(read(bus, 0)).isEqualTo(7);
      assertThat(warnings.messages()).singleElement().asString().contains("raw mode");
      String before = line.traffic().toString();

      assertThatThrownBy(() -> ModbusClient.of(bus, 1).writeRegister(0, 0xFF00))
          .isInstanceOf(LinkDownException.class)
          .hasMessageContainingAll("telnet", "raw mode", "Nothing was sent");

      assertThat(bus.linkLosses()).isZero();
      assertThat(line.traffic()).hasToString(before);
      assertThat(device.writeCount()).isZero();
    }
  }

  @Test
  void aReplyThatTelnetHasDamagedIsNotBlamedOnNoise() throws Exception {
    try (Bus bus = serve("telnet(rfc2217),tcp")) {
      assertThatThrownBy(() -> read(bus, 1)).hasMessageContainingAll("telnet", "raw mode");
    }
  }

  @Test
  void inRawModeEveryBytePassesAndASecondClientIsToldOfTheFirst() throws Exception {
    try (Bus first = serve("tcp")) {
      ModbusClient.of(first, 1).writeRegister(0, 0xFFFF);
      server = server.withPauseAfterConnect(ofSeconds(30));

      assertThatThrownBy(this::open)
          .hasMessageContainingAll("\"Port already in use\"", "Another client");

      server = server.withPauseAfterConnect(ofMillis(0));
      try (Bus second = open()) {
        assertThatThrownBy(() -> read(second, 0))
            .isInstanceOf(LinkDownException.class)
            .hasMessageContaining("Another client");
      }
      assertThat(read(first, 0)).isEqualTo(0xFFFF);
    }
  }
}
