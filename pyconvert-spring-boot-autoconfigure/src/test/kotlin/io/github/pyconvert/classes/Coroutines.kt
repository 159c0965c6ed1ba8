package io.github.pyconvert.classes

import io.github.pyconvert.Py
import io.github.pyconvert.PyBatch
import io.github.pyconvert.PyName
import io.github.pyconvert.PythonModule
import java.nio.file.Path
import java.util.Optional
import java.util.concurrent.CompletableFuture
import java.util.function.Consumer
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.take
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking

interface SuspendingCounter {
    suspend fun opt(n: Int): Int
}

@PythonModule("tokens")
interface Suspending {
    suspend fun opt(n: Int): Int

    suspend fun total(vararg numbers: Int): Int

    suspend fun noted(note: Consumer<String>)

    suspend fun hang(note: Consumer<String>, marker: Path)

    suspend fun counter(): SuspendingCounter

    @PyName("same")
    suspend fun maybe(value: String?): String?

    @PyName("same")
    suspend fun names(value: List<String?>?): List<String>

    @PyBatch(maxSize = 3, maxWait = "1m")
    @PyName("same")
    suspend fun inThrees(value: String?): String

    @PyBatch
    @PyName("same")
    suspend fun ignored(value: Int)

    fun countAsync(note: Consumer<String>): Flow<Int>

    @PyName("same")
    fun text(value: String?): String

    @PyName("same")
    fun optional(value: String?): Optional<String>

    @PyName("same")
    fun handle(value: String?): Py

    @PyName("same")
    fun nothing(value: String?)

    @PyName("same")
    fun nothingSoon(value: String?): CompletableFuture<Void>
}

interface WithValueClasses {
    @PyName("same")
    fun wait(time: kotlin.time.Duration): Long

    @PyName("same")
    fun count(value: Int): UInt
}

/** Calls it as Kotlin code does, for tests that are written in Java. */
class Coroutines(private val python: Suspending) {
    fun opt(n: Int): Int = runBlocking { python.opt(n) }

    fun optOfObject(n: Int): Int = runBlocking { python.counter().opt(n) }

    fun total(): Int = runBlocking { python.total(1, 2, 3) }

    fun noted(note: Consumer<String>): Any = runBlocking { python.noted(note) }

    fun inThrees(values: List<String?>): List<String> = runBlocking {
        values.map { async { runCatching { python.inThrees(it) }.getOrDefault("refused") } }.awaitAll()
    }

    fun ignored(): Any = runBlocking { python.ignored(1) }

    fun unit(): Any = Unit

    fun maybe(value: String?): String? = runBlocking { python.maybe(value) }

    fun names(value: List<String?>?): List<String> = runBlocking { python.names(value) }

    fun firstThree(note: Consumer<String>): List<Int> = runBlocking { python.countAsync(note).take(3).toList() }

    fun cancelWhenStarted(marker: Path) = runBlocking {
        val started = CompletableDeferred<Unit>()
        val job = launch { python.hang({ started.complete(Unit) }, marker) }
        started.await()
        job.cancelAndJoin()
    }
}
