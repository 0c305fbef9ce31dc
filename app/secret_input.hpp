// Reads what must not stand on a command line, where any process could see it.
#pragma once

#include "core/base/result.hpp"

#include <stop_token>

namespace centipede {

/// One line of standard input. At a terminal it prompts, and does not show what is typed.
Result<std::string> readSecret(std::string_view prompt, const std::stop_token& stop);

} // namespace centipede
