/**
 * Internal: decides where and when Python code runs.
 *
 * <p>A {@link Lane} runs one call at a time. A {@link Call} makes one {@link Task} for each visit that it needs to a
 * lane. The {@link Pool} keeps the tasks that wait, and its {@link Scheduler} says which lane each may borrow. While a
 * lane waits for a callback, only a task that holds that callback's {@link CallbackToken} may enter it.
 */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.runtime.pool;
