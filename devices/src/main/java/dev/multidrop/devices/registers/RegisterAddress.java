package dev.multidrop.devices.registers;

import static java.util.Objects.requireNonNull;

import dev.multidrop.core.internal.Check;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.WordOrder;
import java.util.Arrays;
import java.util.function.Function;

/** The first step in describing a {@link Point}: its address. Say next how its value is stored. */
public final class RegisterAddress {
  private final Table table;
  private final int address;

  RegisterAddress(Table table, int address) {
    this.table = table;
    this.address = Check.range("address", address, 0, 0xFFFF);
  }

  /** {@return one register that holds 0 to 65535} */
  public StoredNumber unsigned16() {
    return number(Encoding.Kind.UNSIGNED, 1, WordOrder.ABCD);
  }

  /** {@return one register that holds -32768 to 32767, in two's complement} */
  public StoredNumber signed16() {
    return number(Encoding.Kind.SIGNED, 1, WordOrder.ABCD);
  }

  /**
   * {@return two registers that hold an unsigned number}
   *
   * @param order the order of its bytes
   */
  public StoredNumber unsigned32(WordOrder order) {
    return number(Encoding.Kind.UNSIGNED, 2, order);
  }

  /**
   * {@return two registers that hold a number in two's complement}
   *
   * @param order the order of its bytes
   */
  public StoredNumber signed32(WordOrder order) {
    return number(Encoding.Kind.SIGNED, 2, order);
  }

  /**
   * {@return four registers that hold an unsigned number}
   *
   * @param order the order of its bytes
   */
  public StoredNumber unsigned64(WordOrder order) {
    return number(Encoding.Kind.UNSIGNED, 4, order);
  }

  /**
   * {@return four registers that hold a number in two's complement}
   *
   * @param order the order of its bytes
   */
  public StoredNumber signed64(WordOrder order) {
    return number(Encoding.Kind.SIGNED, 4, order);
  }

  /**
   * {@return two registers that hold an IEEE 754 float}
   *
   * @param order the order of its bytes
   */
  public StoredNumber float32(WordOrder order) {
    return number(Encoding.Kind.FLOAT, 2, order);
  }

  /**
   * {@return four registers that hold an IEEE 754 double}
   *
   * @param order the order of its bytes
   */
  public StoredNumber float64(WordOrder order) {
    return number(Encoding.Kind.FLOAT, 4, order);
  }

  /** {@return one register whose top bit is the sign, so that 0x8005 is -5} */
  public StoredNumber signMagnitude16() {
    return number(Encoding.Kind.SIGN_MAGNITUDE, 1, WordOrder.ABCD);
  }

  /**
   * {@return two registers whose top bit is the sign, and the rest the magnitude}
   *
   * @param order the order of its bytes
   */
  public StoredNumber signMagnitude32(WordOrder order) {
    return number(Encoding.Kind.SIGN_MAGNITUDE, 2, order);
  }

  /** {@return one register that holds four decimal digits, so that 0x1234 is 1234} */
  public StoredNumber bcd16() {
    return number(Encoding.Kind.BCD, 1, WordOrder.ABCD);
  }

  /**
   * {@return two registers that hold eight decimal digits}
   *
   * @param order the order of its bytes
   */
  public StoredNumber bcd32(WordOrder order) {
    return number(Encoding.Kind.BCD, 2, order);
  }

  /**
   * {@return text with two ISO 8859-1 characters in each register} It ends at the first NUL, and
   * spaces at its end are dropped. A write pads it with NUL.
   *
   * @param count how many registers, 1 to 125
   * @param order {@code ABCD} if each register has its first character in its high byte, {@code
   *     BADC} if in its low byte
   */
  public Point<String> text(int count, WordOrder order) {
    requireNonNull(order, "order");
    return text(
        count,
        stored -> stored.text(0, count, order),
        text -> Registers.ofText(text, count, order));
  }

  /**
   * {@return text with one ISO 8859-1 character in the low byte of each register} It ends at the
   * first NUL, and spaces at its end are dropped. A write pads it with NUL.
   *
   * @param count how many registers, 1 to 125
   */
  public Point<String> characters(int count) {
    return text(count, RegisterAddress::narrowed, text -> widened(text, count));
  }

  private static String narrowed(Registers stored) {
    String text = stored.characters(0, stored.size());
    text.chars().forEach(RegisterAddress::checkCharacter);
    return text;
  }

  private static Registers widened(String text, int count) {
    Check.range("text length", text.length(), 0, count);
    return Registers.of(
        Arrays.copyOf(text.chars().map(RegisterAddress::checkCharacter).toArray(), count));
  }

  private static int checkCharacter(int code) {
    return Check.range("a character's code", code, 1, 0xFF);
  }

  private Point<String> text(
      int count, Function<Registers, String> decoder, Function<String, Registers> encoder) {
    Place place = new Place(table, address, Check.range("register count", count, 1, 125));
    return new Point<>(place, new Codec<>(decoder.andThen(String::stripTrailing), encoder), "");
  }

  private StoredNumber number(Encoding.Kind kind, int count, WordOrder order) {
    Encoding encoding = new Encoding(kind, count, requireNonNull(order, "order"));
    return new StoredNumber(new Place(table, address, count), Scaling.none(encoding));
  }
}
