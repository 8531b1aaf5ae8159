package dev.multidrop.core.link;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.LineClock;
import dev.multidrop.core.internal.Times;
import dev.multidrop.core.spi.Link;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A socket to a serial device server. It needs no thread, and an interrupt does not close it. */
public final class TcpLink implements Link {
  private static final long MILLISECOND = 1_000_000;

  private record Open(SocketChannel channel, Selector selector) {}

  private final LineClock clock = LineClock.system();
  private final ByteBuffer buffer = ByteBuffer.allocate(1024);
  private final String host;
  private final int port;
  private final Duration connectTimeout;
  private final Duration pause;
  private volatile @Nullable Open open;
  private boolean closed;
  private long lastArrival;

  /** Creates a link that is not yet connected. */
  public TcpLink(String host, int port, Duration connectTimeout, Duration pause) {
    this.pause = pause;
    this.host = host;
    this.port = port;
    this.connectTimeout = connectTimeout;
  }

  /** Returns a link on a connection that a server has accepted. */
  public static Link accepted(SocketChannel channel) throws IOException {
    TcpLink link = new TcpLink("a client", 0, Duration.ZERO, Duration.ZERO);
    link.adopt(channel, SelectionKey.OP_READ);
    return link;
  }

  @Override
  public void connect() throws IOException, InterruptedException {
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new IOException("the host name is unknown. Check its spelling and DNS");
    }
    Open socket = adopt(SocketChannel.open(), SelectionKey.OP_CONNECT);
    SocketChannel channel = socket.channel();
    long deadline = clock.nanoTime() + connectTimeout.toNanos();
    try {
      channel.connect(address);
      while (!channel.finishConnect()) {
        if (!await(socket, deadline)) {
          throw new IOException("no answer within " + Times.text(connectTimeout));
        }
      }
      // A client that keeps dialling a free local port can be given that very port as its own.
      if (address.equals(channel.getLocalAddress())) {
        throw new IOException("Connection refused");
      }
      channel.register(socket.selector(), SelectionKey.OP_READ);
    } catch (IOException | ClosedSelectorException | CancelledKeyException e) {
      throw new IOException(
          e.getMessage()
              + ". Check the device server's power, address and port, and that no other client"
              + " holds its only connection",
          e);
    }
    Pause.sitOut(this, pause);
  }

  private synchronized Open adopt(SocketChannel channel, int interest) throws IOException {
    try {
      if (closed) {
        throw new IOException("the connection was closed");
      }
      Open socket = new Open(channel, Selector.open());
      open = socket;
      channel.configureBlocking(false);
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
      channel.register(socket.selector(), interest);
      return socket;
    } catch (IOException e) {
      close();
      channel.close();
      throw e;
    }
  }

  @Override
  public void write(Bytes frame) throws IOException {
    if (socket().channel().write(ByteBuffer.wrap(frame.toArray())) != frame.length()) {
      throw new IOException("the device server has stopped taking bytes");
    }
  }

  @Override
  public Bytes read(long deadline) throws IOException, InterruptedException {
    Open socket = socket();
    do {
      int count = socket.channel().read(buffer.clear());
      if (count < 0) {
        throw new IOException("the device server closed the connection");
      }
      if (count > 0) {
        lastArrival = clock.nanoTime();
        return Bytes.copyOf(buffer.array(), count);
      }
    } while (await(socket, deadline));
    return Bytes.EMPTY;
  }

  /** Waits for the socket a while. Returns false, without waiting, once the deadline has passed. */
  private boolean await(Open socket, long deadline) throws IOException, InterruptedException {
    long left = deadline - clock.nanoTime();
    if (left <= 0) {
      return false;
    }
    if (left < MILLISECOND) {
      clock.park(deadline);
      return true;
    }
    try {
      socket.selector().select(key -> {}, left / MILLISECOND);
    } catch (ClosedSelectorException e) {
      throw new IOException("the connection was closed", e);
    }
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    return true;
  }

  private Open socket() throws IOException {
    Open socket = open;
    if (socket == null) {
      throw new IOException("the connection was closed");
    }
    return socket;
  }

  @Override
  public long lastArrival() {
    return lastArrival;
  }

  @Override
  public synchronized void close() {
    closed = true;
    Open was = open;
    open = null;
    if (was != null) {
      try (SocketChannel channel = was.channel()) {
        was.selector().close();
        // Closing with unread input resets the connection, and the peer may then lose a broadcast.
        if (channel.isConnected()) {
          channel.read(ByteBuffer.allocate(8192));
        }
      } catch (IOException e) {
        LoggerFactory.getLogger(TcpLink.class).debug("Closing {}:{} failed", host, port, e);
      }
    }
  }
}
