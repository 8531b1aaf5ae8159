package dev.multidrop.core.engine;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The settings that can differ from one device to the next. A null gap is the framing's own. */
public record DeviceRules(
    Duration replyTimeout,
    int retries,
    @Nullable Duration frameGap,
    Duration leastInterval,
    Duration lateReplyWindow) {}
