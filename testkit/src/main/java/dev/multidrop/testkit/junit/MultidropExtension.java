package dev.multidrop.testkit.junit;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bus;
import dev.multidrop.core.BusException;
import dev.multidrop.testkit.SimulatedLine;
import dev.multidrop.testkit.Traffic;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;

/**
 * Gives each test a fresh {@link SimulatedLine} and a {@link Bus} on it, closes the bus afterwards,
 * and attaches the line's traffic to a failure.
 *
 * <p>Put {@code @ExtendWith(MultidropExtension.class)} on the class, and declare parameters of
 * those types on a test, {@code @BeforeEach} or {@code @AfterEach} method. The line has a manual
 * clock and runs at 9600 8N1; the bus has the defaults. For other settings, hold an instance in a
 * {@code @RegisterExtension} field instead.
 */
public final class MultidropExtension
    implements ParameterResolver,
        AfterEachCallback,
        TestExecutionExceptionHandler,
        LifecycleMethodExecutionExceptionHandler {

  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(MultidropExtension.class);

  private final Supplier<SimulatedLine> lines;
  private final UnaryOperator<Bus.Builder> settings;

  /** Creates the extension with its defaults. */
  public MultidropExtension() {
    this(SimulatedLine::withManualClock, builder -> builder);
  }

  private MultidropExtension(Supplier<SimulatedLine> lines, UnaryOperator<Bus.Builder> settings) {
    this.lines = requireNonNull(lines, "lines");
    this.settings = requireNonNull(settings, "settings");
  }

  /**
   * {@return this extension with another kind of line}
   *
   * @param lines makes a new line for each test
   */
  public MultidropExtension withLine(Supplier<SimulatedLine> lines) {
    return new MultidropExtension(lines, settings);
  }

  /**
   * {@return this extension with other bus settings}
   *
   * @param settings such as {@code bus -> bus.retries(0)}
   */
  public MultidropExtension withBus(UnaryOperator<Bus.Builder> settings) {
    return new MultidropExtension(lines, settings);
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    Class<?> type = parameter.getParameter().getType();
    return type == SimulatedLine.class || type == Bus.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    if (context.getTestMethod().isEmpty()) {
      throw new ParameterResolutionException(
          "Each test gets its own line and bus, so ask for them in a test, @BeforeEach or"
              + " @AfterEach method, not in a constructor or @BeforeAll");
    }
    ExtensionContext.Store store = context.getStore(NAMESPACE);
    SimulatedLine line = store.get(SimulatedLine.class, SimulatedLine.class);
    if (line == null) {
      line = lines.get();
      store.put(SimulatedLine.class, line);
    }
    if (parameter.getParameter().getType() == SimulatedLine.class) {
      return line;
    }
    Bus bus = store.get(Bus.class, Bus.class);
    if (bus == null) {
      bus = open(line);
      store.put(Bus.class, bus);
    }
    return bus;
  }

  private Bus open(SimulatedLine line) {
    try {
      return settings.apply(Bus.builder(line)).open();
    } catch (BusException e) {
      throw new ParameterResolutionException(e.getMessage(), e);
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Bus bus = context.getStore(NAMESPACE).remove(Bus.class, Bus.class);
    if (bus != null) {
      bus.close();
    }
  }

  @Override
  public void handleTestExecutionException(ExtensionContext context, Throwable failure)
      throws Throwable {
    throw withTraffic(context, failure);
  }

  @Override
  public void handleBeforeEachMethodExecutionException(ExtensionContext context, Throwable failure)
      throws Throwable {
    throw withTraffic(context, failure);
  }

  @Override
  public void handleAfterEachMethodExecutionException(ExtensionContext context, Throwable failure)
      throws Throwable {
    throw withTraffic(context, failure);
  }

  private static Throwable withTraffic(ExtensionContext context, Throwable failure) {
    SimulatedLine line = context.getStore(NAMESPACE).get(SimulatedLine.class, SimulatedLine.class);
    if (line != null) {
      failure.addSuppressed(new TrafficOnTheLine(line.traffic()));
    }
    return failure;
  }

  /** Carries the transcript into whatever prints the failure's stack trace. */
  private static final class TrafficOnTheLine extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TrafficOnTheLine(Traffic traffic) {
      super("\n" + traffic, null, false, false);
    }
  }
}
