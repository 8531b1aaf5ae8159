package dev.multidrop.core.engine;

import java.util.ArrayList;
import java.util.List;

/**
 * The sends that ended without their reply, oldest first. Neither protocol numbers its requests, so
 * this list is all that keeps a late reply from passing for a later request's.
 */
final class OwedReplies {
  record Debt(Send<?> send, long expiresAt) {}

  private final List<Debt> debts = new ArrayList<>();

  List<Debt> all() {
    return debts;
  }

  void add(Send<?> send, long expiresAt) {
    debts.add(new Debt(send, expiresAt));
  }

  boolean contains(Send<?> send) {
    return debts.stream().anyMatch(debt -> debt.send() == send);
  }

  /** Strikes out the oldest debt of the call that {@code send} belongs to, if it has one. */
  boolean settleOldestOf(Send<?> send) {
    for (int i = 0; i < debts.size(); i++) {
      if (debts.get(i).send().isOfSameCall(send)) {
        debts.remove(i);
        return true;
      }
    }
    return false;
  }

  void expire(long now) {
    if (!debts.isEmpty()) {
      debts.removeIf(debt -> debt.expiresAt() <= now);
    }
  }

  /** Returns until when {@code send} must wait if no owed reply comes, or 0 if it need not. */
  long blocksUntil(Send<?> send) {
    long until = 0;
    for (Debt debt : debts) {
      if (!debt.send().isOfSameCall(send) && areConfusable(send, debt.send())) {
        until = Math.max(until, debt.expiresAt());
      }
    }
    return until;
  }

  static boolean areConfusable(Send<?> one, Send<?> other) {
    return one.exchange.replyLength() > 0
        && other.exchange.replyLength() > 0
        && one.exchange.isConfusableWith(other.exchange);
  }
}
