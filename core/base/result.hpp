// Failures that a caller handles. Every message names its cause and is fit to show to an operator.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <expected>
#include <string>
#include <utility>

namespace centipede {

enum class Fault : std::uint8_t {
    BadInput,    ///< The request or a user's file is wrong; trying again will not help.
    NotFound,    ///< The named thing does not exist.
    Io,          ///< The system refused an operation.
    Corrupt,     ///< Stored or received bytes fail their checks.
    Refused,     ///< A peer or a limit said no.
    Unavailable, ///< Something needed is out of reach for now.
    Cancelled,
    Internal, ///< A library failed where it should not.
};

struct Error {
    Fault fault = Fault::Internal;
    std::string message;
};

template <class T>
using Result = std::expected<T, Error>;
using Status = Result<void>;

template <class... Args>
[[nodiscard]] std::unexpected<Error> fail(Fault fault, fmt::format_string<Args...> text,
                                          Args&&... args) {
    return std::unexpected(Error{fault, fmt::format(text, std::forward<Args>(args)...)});
}

} // namespace centipede

/// Returns from the calling function if a Status or Result holds an error.
#define CENTIPEDE_CHECK(...)                                                                       \
    do {                                                                                           \
        if (auto checked = (__VA_ARGS__); !checked) {                                              \
            return std::unexpected(std::move(checked).error());                                    \
        }                                                                                          \
    } while (false)

#define CENTIPEDE_JOIN_TOKENS(a, b) a##b
#define CENTIPEDE_JOIN(a, b) CENTIPEDE_JOIN_TOKENS(a, b)
#define CENTIPEDE_TRY_AS(held, target, ...)                                                        \
    auto held = (__VA_ARGS__);                                                                     \
    if (!held) {                                                                                   \
        return std::unexpected(std::move(held).error());                                           \
    }                                                                                              \
    target = *std::move(held)

/// Gives a Result's value to `target`, a declaration or a variable, or returns its error.
#define CENTIPEDE_TRY(target, ...)                                                                 \
    CENTIPEDE_TRY_AS(CENTIPEDE_JOIN(tried, __COUNTER__), target, __VA_ARGS__)
