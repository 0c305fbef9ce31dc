#include "app/cli/reading.hpp"

#include "app/cli/live.hpp"
#include "core/base/time_text.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {

Result<ReadRequest> requestIn(const ReadingArguments& arguments) {
    ReadRequest request{.camera =
                            CameraId(arguments.cameras.empty() ? "" : arguments.cameras.front()),
                        .avoid = {arguments.avoid.begin(), arguments.avoid.end()}};
    if (arguments.from) {
        CENTIPEDE_TRY(request.range.from, parseTime(*arguments.from));
    }
    if (arguments.to) {
        CENTIPEDE_TRY(request.range.to, parseTime(*arguments.to));
    }
    return request;
}

Result<SiteReading> reach(const ReadingArguments& arguments, Terminal& terminal) {
    if (const LiveFolder live(arguments.site); live.holdsSite()) {
        CENTIPEDE_CHECK(arguments.output.empty() ? Status()
                                                 : live.checkNotOwnFile(arguments.output));
        CENTIPEDE_TRY(const std::string passphrase,
                      readPassphrase(arguments.passphraseFile, false, terminal));
        CENTIPEDE_TRY(ReaderAccess access, live.readerAccess(passphrase));
        return SiteReading{.access = std::move(access)};
    }
    const SiteFolder folder(arguments.site);
    CENTIPEDE_TRY(const SiteConfig config, folder.loadConfig());
    CENTIPEDE_CHECK(arguments.output.empty() ? Status() : folder.checkNotOwnFile(arguments.output));
    for (const std::string& camera : arguments.cameras) {
        CENTIPEDE_CHECK(findCamera(config.fleet, CameraId(camera)));
    }
    return openForReading(folder, terminal.progress());
}

Json gapAsJson(const Gap& gap) {
    return {{"from", formatTime(gap.time.from)},
            {"to", formatTime(gap.time.to)},
            {"reason", gap.reason}};
}

} // namespace centipede::cli
