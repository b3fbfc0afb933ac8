/**
 * AWS Secrets Manager, Parameter Store and KMS. The classes that {@code spring.factories}
 * names touch no SDK type until they are called, so an unused store costs nothing.
 */
@NullMarked
package dev.layeredconfig.aws.internal;

import org.jspecify.annotations.NullMarked;
