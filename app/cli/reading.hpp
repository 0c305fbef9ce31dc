// What the commands that read from a site have in common.
#pragma once

#include "app/cli/commands.hpp"
#include "core/emulation/emulated_site.hpp"

namespace centipede::cli {

/// For the first camera, if there is one.
Result<ReadRequest> requestIn(const ReadingArguments& arguments);
/// A live site's config is left empty. It refuses an output that would damage the site.
Result<SiteReading> reach(const ReadingArguments& arguments, Terminal& terminal);

Json gapAsJson(const Gap& gap);

} // namespace centipede::cli
