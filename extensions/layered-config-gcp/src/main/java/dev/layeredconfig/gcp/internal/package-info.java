/**
 * Secret Manager and Cloud KMS, over their REST interfaces with Google's credentials.
 */
@NullMarked
package dev.layeredconfig.gcp.internal;

import org.jspecify.annotations.NullMarked;
