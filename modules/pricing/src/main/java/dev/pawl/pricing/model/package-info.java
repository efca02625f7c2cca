/** The market that claims are priced in, and Black-Scholes with term structures as engines see it. */
@NullMarked
package dev.pawl.pricing.model;

import org.jspecify.annotations.NullMarked;
