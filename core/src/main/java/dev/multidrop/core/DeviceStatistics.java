package dev.multidrop.core;

import java.time.Duration;

/**
 * One device's counters since the bus was opened. Every try counts, so a call that succeeds on its
 * retry adds two requests, one retry and one timeout or damaged reply.
 *
 * @param requests frames sent
 * @param retries frames that repeated an earlier one of the same call
 * @param timeouts tries that got no reply
 * @param damagedReplies tries that got a damaged or unfitting reply
 * @param refusals requests that the device refused or ignored
 * @param lateReplies replies that came after their try had ended
 * @param foreignFrames sound frames that answered nothing, while this device was the last addressed
 * @param noiseBytes bytes that belonged to no frame, while this device was the last addressed
 * @param meanLatency from the request's first byte to the reply's last; zero before any reply
 * @param maxLatency the longest such time
 */
public record DeviceStatistics(
    long requests,
    long retries,
    long timeouts,
    long damagedReplies,
    long refusals,
    long lateReplies,
    long foreignFrames,
    long noiseBytes,
    Duration meanLatency,
    Duration maxLatency) {}
