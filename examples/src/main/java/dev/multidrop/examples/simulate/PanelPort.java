package dev.multidrop.examples.simulate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;

/**
 * The loopback port through which {@code panel} reaches {@code simulate}. A request is one line of
 * words. The answer is a line that says "done" or "refused", and then text for the user.
 */
final class PanelPort implements Closeable {
  static final int USUAL = 5021;

  private static final int PATIENCE_MILLIS = 10_000;

  /** What the server does with a request's words. It returns the text of the answer. */
  interface Operator {
    String operate(List<String> words) throws IOException;
  }

  private final ServerSocket listener;

  PanelPort(int port) throws IOException {
    try {
      listener = new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new IOException(
          "Cannot listen on port " + port + ": " + e.getMessage() + ". Give another --panel-port.",
          e);
    }
    listener.setSoTimeout(200);
  }

  int port() {
    return listener.getLocalPort();
  }

  /** Waits a moment for a request, and answers it if one comes. */
  void serve(Operator operator) throws IOException {
    Socket client;
    try {
      client = listener.accept();
    } catch (java.net.SocketTimeoutException nobody) {
      return;
    }
    try (client) {
      String request = requireNonNullElse(reader(client).readLine(), "").strip();
      String answer;
      try {
        answer =
            "done\n"
                + operator.operate(request.isEmpty() ? List.of() : List.of(request.split("\\s+")));
      } catch (IllegalArgumentException e) {
        answer = "refused\n" + e.getMessage();
      }
      client.getOutputStream().write(answer.getBytes(UTF_8));
    } catch (IOException gone) {
      // A client that stalls or hangs up does not end the simulation.
    }
  }

  /** Sends a request to a running {@code simulate}, and returns the lines of its answer. */
  static List<String> ask(int port, List<String> words) throws IOException {
    String nobody = "No panel is on port " + port + ". Start one with: examples/run simulate --new";
    try (Socket server = new Socket(InetAddress.getLoopbackAddress(), port)) {
      server.getOutputStream().write((String.join(" ", words) + "\n").getBytes(UTF_8));
      BufferedReader in = reader(server);
      String status = in.readLine();
      if ("refused".equals(status)) {
        throw new IllegalArgumentException(in.readLine());
      }
      if (!"done".equals(status)) {
        throw new IOException(nobody);
      }
      return in.lines().toList();
    } catch (ConnectException | java.net.SocketTimeoutException e) {
      throw new IOException(nobody, e);
    }
  }

  private static BufferedReader reader(Socket socket) throws IOException {
    socket.setSoTimeout(PATIENCE_MILLIS);
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
