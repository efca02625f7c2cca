/** Self-contained HTML pages with SVG charts. Internal. */
@NullMarked
package dev.pawl.analytics.report;

import org.jspecify.annotations.NullMarked;
