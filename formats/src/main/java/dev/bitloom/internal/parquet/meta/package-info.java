/**
 * What a Parquet file says about itself: the footer, the schema, column chunks, page headers, and which writers'
 * statistics can be trusted. Hardwood reads the Thrift encoding and the schema.
 */
@NullMarked
package dev.bitloom.internal.parquet.meta;

import org.jspecify.annotations.NullMarked;
