package dev.multidrop.dcon;

import dev.multidrop.core.internal.Check;

/**
 * What a command's normal reply looks like. The bus uses it to find the reply, to time it, and to
 * know which other commands' replies could pass for it, so give the narrowest shape that is true.
 * Lengths count the data only: no leading character, address, checksum or CR.
 */
public final class ReplyShape {
  private static final int LONGEST_DATA = Text.LONGEST_LINE - 5;

  final char lead;
  final boolean addressed;
  final int minLength;
  final int maxLength;

  private ReplyShape(char lead, boolean addressed, int minLength, int maxLength) {
    if (lead != '!' && lead != '>') {
      throw new IllegalArgumentException("a reply starts with ! or >, not with " + lead);
    }
    this.lead = lead;
    this.addressed = addressed;
    this.minLength = Check.range("least data length", minLength, 0, LONGEST_DATA);
    this.maxLength = Check.range("greatest data length", maxLength, minLength, LONGEST_DATA);
  }

  /**
   * {@return a reply that has the module's address before its data, such as {@code !AATTCCFF}}
   *
   * @param lead {@code '!'} or {@code '>'}
   * @param minLength the fewest characters of data
   * @param maxLength the most, up to 250
   */
  public static ReplyShape addressed(char lead, int minLength, int maxLength) {
    return new ReplyShape(lead, true, minLength, maxLength);
  }

  /**
   * {@return a reply that does not say who sent it, such as {@code >+02.635}}
   *
   * @param lead {@code '!'} or {@code '>'}
   * @param minLength the fewest characters of data
   * @param maxLength the most, up to 250
   */
  public static ReplyShape unaddressed(char lead, int minLength, int maxLength) {
    return new ReplyShape(lead, false, minLength, maxLength);
  }
}
