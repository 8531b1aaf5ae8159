package dev.multidrop.testkit;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.Bytes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * A device that gives set replies to set requests, byte for byte, in any protocol. To anything else
 * it stays silent. Use it for hardware that has no simulator, and for replies that no sound device
 * would send.
 */
public final class ScriptedDevice extends SimulatedDevice {
  private record Step(Bytes request, Bytes reply) {}

  private final Deque<Step> script = new ArrayDeque<>();
  private final Map<Bytes, Bytes> standing = new HashMap<>();

  /** Creates a device with an empty script. */
  public ScriptedDevice() {}

  /**
   * Adds a step that is played once, after the steps before it.
   *
   * @param request the whole frame
   * @param reply the whole reply, or {@link Bytes#EMPTY} for silence
   * @return this device
   */
  public synchronized ScriptedDevice expect(Bytes request, Bytes reply) {
    script.add(new Step(requireNonNull(request, "request"), requireNonNull(reply, "reply")));
    return this;
  }

  /**
   * Adds a step in ASCII, such as {@code expect("$012", "!01080600")}.
   *
   * @param command the line without its CR
   * @param reply the line without its CR, or {@code ""} for silence
   * @return this device
   */
  public ScriptedDevice expect(String command, String reply) {
    return expect(line(command), line(reply));
  }

  /**
   * Sets the reply to a request for whenever it is not the script's next step.
   *
   * @param request the whole frame
   * @param reply the whole reply
   * @return this device
   */
  public synchronized ScriptedDevice whenever(Bytes request, Bytes reply) {
    standing.put(requireNonNull(request, "request"), requireNonNull(reply, "reply"));
    return this;
  }

  /**
   * Sets a standing reply in ASCII.
   *
   * @param command the line without its CR
   * @param reply the line without its CR
   * @return this device
   */
  public ScriptedDevice whenever(String command, String reply) {
    return whenever(line(command), line(reply));
  }

  /**
   * Checks that every step has been played.
   *
   * @throws AssertionError naming the requests that have not come
   */
  public synchronized void verifyComplete() {
    if (!script.isEmpty()) {
      throw new AssertionError("Still expecting " + script.stream().map(Step::request).toList());
    }
  }

  private static Bytes line(String text) {
    return text.isEmpty() ? Bytes.EMPTY : Bytes.ascii(text + '\r');
  }

  private boolean isNextStep(Bytes frame) {
    Step next = script.peek();
    return next != null && next.request().equals(frame);
  }

  @Override
  protected boolean isAddressedBy(Bytes frame) {
    return isNextStep(frame) || standing.containsKey(frame);
  }

  @Override
  protected Bytes respond(Bytes frame) {
    return isNextStep(frame) ? script.remove().reply() : standing.getOrDefault(frame, Bytes.EMPTY);
  }

  @Override
  public String toString() {
    return "a scripted device";
  }
}
