/** The role that fits option quotes from Kafka, and publishes the market events that result. */
@NullMarked
package dev.pawl.calibrator;

import org.jspecify.annotations.NullMarked;
