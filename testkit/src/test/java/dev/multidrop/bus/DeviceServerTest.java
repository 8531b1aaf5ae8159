package dev.multidrop.bus;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusAction;
import dev.multidrop.core.BusException;
import dev.multidrop.core.Bytes;
import dev.multidrop.core.Echo;
import dev.multidrop.core.NoReplyException;
import dev.multidrop.core.TcpTransport;
import dev.multidrop.dcon.Checksum;
import dev.multidrop.dcon.DconClient;
import dev.multidrop.dcon.DconCommand;
import dev.multidrop.dcon.DconCommands;
import dev.multidrop.fixtures.Tools;
import dev.multidrop.modbus.ModbusClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Serial device servers that misbehave, played by plain sockets. */
class DeviceServerTest {
  private static final Bytes READ_REPLY = Bytes.hex("01 03 02 6D 60 94 FC");

  private final ExecutorService server = Executors.newCachedThreadPool();
  private ServerSocket listener;

  @BeforeEach
  void listen() throws IOException {
    listener = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
  }

  @AfterEach
  void stop() throws IOException {
    listener.close();
    server.shutdownNow();
  }

  private Bus.Builder bus() {
    return Bus.builder(TcpTransport.of("127.0.0.1", listener.getLocalPort()))
        .replyTimeout(ofSeconds(10));
  }

  private static int read(Bus bus) throws BusException {
    return OnASimulatedLine.read(bus, 1, 0x100);
  }

  /** Accepts a connection, reads one 8-byte request, and answers it. */
  private Future<Bytes> answerNextConnection(Bytes answer) {
    return server.submit(
        () -> {
          try (Socket socket = listener.accept()) {
            Bytes request = Bytes.copyOf(socket.getInputStream().readNBytes(8));
            socket.getOutputStream().write(answer.toArray());
            return request;
          }
        });
  }

  @Test
  void aSocketThatWasClosedWhileIdleIsReplacedEvenForAWrite() throws Exception {
    Bytes write = Bytes.hex("01 06 00 24 00 01 08 01");
    try (Bus bus = bus().retries(0).echo(Echo.OFF).frameGap(ofMillis(200)).open()) {
      listener.accept().close();
      Future<Bytes> received = answerNextConnection(write);

      ModbusClient.of(bus, 1).writeRegister(0x24, 1);

      assertThat(received.get()).isEqualTo(write);
    }
  }

  @Test
  void aReadIsRetriedOnANewConnectionAfterAReboot() throws Exception {
    try (Bus bus = bus().open()) {
      Future<Bytes> second =
          server.submit(
              () -> {
                answerNextConnection(Bytes.EMPTY).get();
                return answerNextConnection(READ_REPLY).get();
              });

      assertThat(read(bus)).isEqualTo(0x6D60);
      assertThat(second.get()).isEqualTo(Bytes.hex("01 03 01 00 00 01 85 F6"));
    }
  }

  @Test
  void aHalfOpenConnectionIsGivenUpAfterRepeatedTotalSilence() throws Exception {
    try (Bus bus = bus().replyTimeout(ofMillis(100)).retries(0).open();
        Socket halfOpen = listener.accept()) {
      for (int i = 0; i < 3; i++) {
        assertThatThrownBy(() -> read(bus)).isInstanceOf(NoReplyException.class);
      }

      assertThatThrownBy(() -> halfOpen.getInputStream().readAllBytes())
          .isInstanceOf(SocketException.class);
      Future<Bytes> received = answerNextConnection(READ_REPLY);
      assertThat(read(bus)).isEqualTo(0x6D60);
      assertThat(received.get().length()).isEqualTo(8);
    }
  }

  @Test
  void aServerThatHangsUpWithoutAWordMayHaveAnotherClient() throws Exception {
    try (Bus bus = bus().retries(0).open()) {
      Future<Bytes> received = answerNextConnection(Bytes.EMPTY);

      assertThatThrownBy(() -> read(bus)).hasMessageContaining("Another client");
      assertThat(received.get().length()).isEqualTo(8);
    }
  }

  @Test
  void aServerThatIsDeafAtFirstIsGivenThePauseOnEveryConnection() throws Exception {
    TcpTransport deaf =
        TcpTransport.of("127.0.0.1", listener.getLocalPort()).withPauseAfterConnect(ofMillis(400));
    long start = System.nanoTime();
    try (Bus bus = Bus.builder(deaf).replyTimeout(ofSeconds(10)).open()) {
      Future<Bytes> second =
          server.submit(
              () -> {
                answerNextConnection(Bytes.EMPTY).get();
                return answerNextConnection(READ_REPLY).get();
              });

      assertThat(read(bus)).isEqualTo(0x6D60);
      assertThat(second.get().length()).isEqualTo(8);
      assertThat(System.nanoTime() - start).isGreaterThan(ofMillis(800).toNanos());
    }
  }

  @Test
  void aGreetingAndKeepAliveBytesAreSkipped() throws Exception {
    Bytes greeting =
        Bytes.ascii("\r\nport 2000 device /dev/ttyS0 [9600 N81]\r\n")
            .concat(Bytes.of(0xFF, 0xFB, 0x03, 0xFE));
    try (Bus bus = bus().retries(0).open()) {
      Future<Bytes> received = answerNextConnection(greeting.concat(READ_REPLY));

      assertThat(read(bus)).isEqualTo(0x6D60);
      assertThat(received.get().length()).isEqualTo(8);
    }
  }

  @Test
  void aPromptInTheGreetingDoesNotPassForASwitchedRelay() throws IOException {
    try (Bus bus = bus().replyTimeout(ofMillis(100)).open();
        Socket socket = listener.accept()) {
      socket.getOutputStream().write(Bytes.ascii("\r\n>\r\n").toArray());

      assertThatThrownBy(() -> DconClient.of(bus, 1).execute(DconCommand.output("#AA1001")))
          .isInstanceOf(NoReplyException.class);
    }
  }

  @Test
  void junkWithoutEndGivesAnErrorInThirtyTwoMegabytes() throws IOException {
    Future<?> unused =
        server.submit(
            () -> {
              try (Socket socket = listener.accept()) {
                Random random = new Random(1);
                byte[] junk = new byte[8192];
                socket.getInputStream().read();
                while (true) {
                  random.nextBytes(junk);
                  socket.getOutputStream().write(junk);
                }
              }
            });

    Tools.Result result =
        Tools.run(
            Tools.java(
                List.of("-Xmx32m"),
                DeviceServerTest.class,
                Integer.toString(listener.getLocalPort())));

    assertThat(result.output().lines().filter(text -> text.equals("DamagedReplyException")))
        .as(result.output())
        .hasSize(3);
    assertThat(result.exitCode()).isZero();
  }

  /** The process with little memory. */
  public static void main(String[] arguments) throws BusException {
    try (Bus bus =
        Bus.builder(TcpTransport.of("127.0.0.1", Integer.parseInt(arguments[0])))
            .replyTimeout(ofSeconds(1))
            .retries(0)
            .open()) {
      for (BusAction call :
          List.<BusAction>of(
              () -> read(bus),
              () -> OnASimulatedLine.read(bus, 2, 0),
              () ->
                  DconClient.of(bus, 1, Checksum.ON).execute(DconCommands.readConfiguration(1)))) {
        System.out.println(catchThrowable(call::run).getClass().getSimpleName());
      }
    }
  }
}
