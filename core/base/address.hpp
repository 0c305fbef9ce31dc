// Stream addresses, which often have a password in them.
#pragma once

#include <string>
#include <string_view>

namespace centipede {

/// The address with its password, and any parameter that looks like one, replaced by "***". The
/// password may have raw `@`, `#` or `/` in it, so everything up to the last `@` counts.
std::string withoutSecrets(std::string_view address);

} // namespace centipede
