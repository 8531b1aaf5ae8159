package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.Bus;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.Echo;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.TcpTransport;
import dev.multidrop.fixtures.Await;
import dev.multidrop.fixtures.Script;
import dev.multidrop.modbus.ModbusClient;
import org.junit.jupiter.api.Test;

/** Real sockets whose packets are lost, so that the system keeps sending them again. */
class LostConnectionTest {
  private static Bus open(Script server) throws Exception {
    TcpTransport transport = TcpTransport.of("127.0.0.1", Integer.parseInt(server.hear()));
    Bus bus = Bus.builder(transport).replyTimeout(ofMillis(50)).echo(Echo.OFF).open();
    assertThat(server.hear()).isEqualTo("deaf");
    return bus;
  }

  @Test
  void aFailedOnDoesNotArriveAfterAConfirmedOff() throws Exception {
    try (Script server = Script.start("lossy_server.py");
        Bus bus = open(server)) {
      ModbusClient relay = ModbusClient.of(bus, 1);
      assertThatThrownBy(() -> relay.writeCoil(0, true)).isInstanceOf(NoReplyException.class);
      Await.until(
          "off is confirmed",
          () -> {
            relay.writeCoil(0, false);
            return true;
          });

      server.tell(3);

      assertThat(server.hear()).isEqualTo("nothing");
    }
  }

  @Test
  void aFrameThatWasSentBeforeANormalCloseStillArrives() throws Exception {
    try (Script server = Script.start("lossy_server.py")) {
      try (Bus bus = open(server)) {
        ModbusClient.of(bus, 1).rawWithoutReply(6, Bytes.hex("00 24 00 01"));
      }

      server.tell(60);

      assertThat(server.hear()).isEqualTo("01 06 00 24 00 01 08 01");
    }
  }
}
