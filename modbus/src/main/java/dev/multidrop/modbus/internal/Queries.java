package dev.multidrop.modbus.internal;

import dev.multidrop.core.Bytes;
import dev.multidrop.core.internal.Check;
import dev.multidrop.core.spi.Ack;
import dev.multidrop.core.spi.Repeat;
import dev.multidrop.modbus.Registers;
import dev.multidrop.modbus.internal.Query.End;
import dev.multidrop.modbus.request.RawRequest;
import java.util.SortedMap;
import java.util.TreeMap;

/** The functions that have a call on the client, but no record of their own. */
public final class Queries {
  private static final int FILE_REFERENCE = 6;
  private static final int LAST_RECORD = 9999;
  private static final int LISTEN_ONLY = 4;
  private static final int LONGEST_QUEUE = 31;

  /** The objects in one reply of function 43/14, and the id of the next, or -1 after the last. */
  public record Identification(SortedMap<Integer, Bytes> objects, int next) {}

  private Queries() {}

  /** Any function, whose reply has any length. */
  public static Query<Bytes> raw(int function, Bytes data) {
    RawRequest request = new RawRequest(function, data, 0);
    return new Query<>(
        request.pdu(), Adu.LONGEST_PDU, End.SILENCE, pdu -> pdu.skip(1), Repeat.NEVER, request);
  }

  /** Function 07. */
  public static Query<Integer> exceptionStatus() {
    return new Query<>(
        Bytes.of(7),
        2,
        End.FIXED,
        pdu -> whole(pdu).get(1),
        Repeat.SAFE,
        "read the exception status");
  }

  /** Function 08. */
  public static Query<Integer> diagnostics(int subFunction, int data) {
    if (subFunction == LISTEN_ONLY) {
      throw new IllegalArgumentException(
          "sub-function 4, listen only, gets no reply; send it with rawWithoutReply");
    }
    Bytes request =
        Bytes.of(8).concat(words("sub-function", subFunction)).concat(words("data", data));
    return new Query<>(
        request,
        5,
        End.FIXED,
        pdu -> repeating(request.slice(0, 3), whole(pdu)).word(3),
        Repeat.NEVER,
        "diagnostics, sub-function " + subFunction);
  }

  /** Function 17. */
  public static Query<Bytes> serverId() {
    return new Query<>(
        Bytes.of(17),
        Adu.LONGEST_PDU,
        End.ANNOUNCED,
        pdu -> whole(pdu).skip(2),
        Repeat.SAFE,
        "report the server id");
  }

  /** Function 20, with one sub-request. */
  public static Query<Registers> readFile(int file, int record, int count) {
    Bytes head =
        Bytes.of(20, 2 + 2 * Check.range("quantity", count, 1, 121), 1 + 2 * count, FILE_REFERENCE);
    return new Query<>(
        Bytes.of(20, 7).concat(fileReference(file, record, count)),
        head.length() + 2 * count,
        End.FIXED,
        pdu -> Registers.ofBytes(repeating(head, whole(pdu)).skip(head.length())),
        Repeat.SAFE,
        "read " + records(file, record, count));
  }

  /** Function 21, with one sub-request. */
  public static Query<Ack> writeFile(int file, int record, Registers values) {
    int count = Check.range("quantity", values.size(), 1, 122);
    Bytes request =
        Bytes.of(21, 7 + 2 * count)
            .concat(fileReference(file, record, count))
            .concat(values.toBytes());
    return new Query<>(
        request,
        request.length(),
        End.FIXED,
        pdu -> {
          repeating(request, whole(pdu));
          return Ack.DONE;
        },
        Repeat.ON_REQUEST,
        "write " + records(file, record, count));
  }

  private static Bytes fileReference(int file, int record, int count) {
    Check.range("file", file, 1, 0xFFFF);
    Check.range("record", record, 0, LAST_RECORD);
    Check.range("quantity from record " + record, count, 1, LAST_RECORD + 1 - record);
    return Bytes.of(FILE_REFERENCE).concat(Registers.of(file, record, count).toBytes());
  }

  private static String records(int file, int record, int count) {
    return (count == 1 ? "record " : count + " records from ") + record + " of file " + file;
  }

  /** Function 24. Some devices empty the queue as it is read, so it is never repeated. */
  public static Query<Registers> fifoQueue(int address) {
    return new Query<>(
        Bytes.of(24).concat(words("address", address)),
        5 + 2 * LONGEST_QUEUE,
        End.ANNOUNCED,
        Queries::queue,
        Repeat.NEVER,
        "read the queue at " + address);
  }

  private static Registers queue(Bytes pdu) {
    if (whole(pdu).length() < 5 || pdu.length() != 5 + 2 * pdu.word(3)) {
      throw new IllegalArgumentException("its queue count does not match its length");
    }
    return Registers.ofBytes(pdu.skip(5));
  }

  /** Function 43/14: the objects of a category, from one id on. */
  public static Query<Identification> identification(int category, int from) {
    return new Query<>(
        Bytes.of(43, PduLengths.READ_IDENTIFICATION, category, from),
        Adu.LONGEST_PDU,
        End.ANNOUNCED,
        pdu -> objects(whole(pdu), from),
        Repeat.SAFE,
        "read the device identification");
  }

  private static Identification objects(Bytes pdu, int from) {
    SortedMap<Integer, Bytes> objects = new TreeMap<>();
    for (int at = 7; at < pdu.length(); at += 2 + pdu.get(at + 1)) {
      objects.put(pdu.get(at), pdu.slice(at + 2, at + 2 + pdu.get(at + 1)));
    }
    boolean more = pdu.get(4) != 0;
    if (more && pdu.get(5) <= from) {
      throw new IllegalArgumentException(
          "it goes on at object "
              + pdu.get(5)
              + " after object "
              + from
              + " was asked for, and so would never end");
    }
    return new Identification(objects, more ? pdu.get(5) : -1);
  }

  private static Bytes words(String what, int value) {
    return Registers.of(Check.range(what, value, 0, 0xFFFF)).toBytes();
  }

  /** Returns a PDU if it is as long as it says. */
  private static Bytes whole(Bytes pdu) {
    if (PduLengths.ofReply(pdu) != pdu.length()) {
      throw new IllegalArgumentException("its length is not the one that its header gives");
    }
    return pdu;
  }

  /** Returns a PDU if it begins as it must. */
  private static Bytes repeating(Bytes head, Bytes pdu) {
    if (!pdu.startsWith(head)) {
      throw new IllegalArgumentException(
          "it is " + pdu.toHex() + ", where " + head.toHex() + " should stand at its beginning");
    }
    return pdu;
  }
}
