package dev.multidrop.core.poll;

import java.time.Instant;

/**
 * One result of a poll.
 *
 * @param value what the call returned
 * @param time when the call ended, on the line's clock
 * @param <T> the value's type
 */
public record Sample<T>(T value, Instant time) {}
