package io.github.pyconvert.classes

import com.fasterxml.jackson.annotation.JsonProperty
import io.github.pyconvert.PyIgnore
import io.github.pyconvert.PyName
import jakarta.validation.constraints.Min

data class Verdict(val label: String = "none", var score: Double = 0.0)

data class Document(val title: String, val tags: List<String>, val note: String?, val ranks: Map<String, List<Int?>> = mapOf())

data class Crate<T>(val content: T, val spare: List<T> = listOf())

data class Switch(val isOpen: Boolean, val userIDs: Set<Long> = setOf())

data class Login(val user: String, @field:PyIgnore val token: String = "unset")

data class Renamed(
    @param:PyName("class") val category: String,
    @param:JsonProperty("p_value") val significance: Double = 1.0,
    @field:Min(1) val count: Int = 1,
)

class Draft(val id: Int) {
    var title: String = "untitled"
    var reviewer: String? = "nobody"
    val notes: MutableList<String> = mutableListOf()
}

class Form {
    var name: String = ""
}

sealed interface Outcome {
    data class Won(val prize: Int) : Outcome

    data class Lost(val reason: String) : Outcome
}

@JvmInline value class Sku(val code: String) {
    init {
        require(code.isNotEmpty()) { "a SKU is never empty" }
    }
}

@JvmInline value class Age(val years: UByte)

data class Rental(val time: kotlin.time.Duration, val skus: List<Sku>, val age: Age?, val serial: ULong = 7u)

class Alarm {
    var name: String = ""
    var limit: kotlin.time.Duration = kotlin.time.Duration.parse("5s")
}

data class Stock(val sku: Sku, val count: Int = 1)

data class Flags(val count: UInt)

object Registry {
    val size: Int = 1
}

class Bin {
    val sku: Sku = Sku("a")
    var count: Int = 0
}
