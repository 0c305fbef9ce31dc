#include "core/coordinator/archive_commands.hpp"

#include "core/archive/settings.hpp"
#include "core/base/text.hpp"

namespace centipede {
namespace {

constexpr int mostChosen = 1000;

proto::Charter withArchiving(const Roster& roster) {
    proto::Charter charter = roster.charter;
    if (charter.archiving().copies() == 0) {
        *charter.mutable_archiving() = usualArchiving();
    }
    return charter;
}

} // namespace

Result<proto::Charter> withArchive(const Roster& roster, const std::string& id) {
    proto::Charter charter = withArchiving(roster);
    proto::Archiving& archiving = *charter.mutable_archiving();
    if (std::ranges::contains(archiving.archives(), id)) {
        return charter;
    }
    if (roster.find(id) || std::ranges::contains(charter.carriers(), id)) {
        return fail(Fault::BadInput, "{} has another job in the site. Choose a new id", quote(id));
    }
    const auto serving = std::ranges::count_if(archiving.archives(), [&](const std::string& each) {
        return roster.find(each) && !roster.isRetired(*roster.find(each));
    });
    if (serving >= mostArchives || archiving.archives_size() >= 10 * mostArchives) {
        return fail(Fault::Refused, "a site has at most {} archives at once, and {} ids for them",
                    mostArchives, 10 * mostArchives);
    }
    if (archiving.archives().empty()) {
        archiving.set_since(toMicros(roster.strand.wallTime()));
    }
    archiving.add_archives(id);
    return charter;
}

Result<std::string> changeArchiving(Roster& roster, const proto::Command& command) {
    proto::Charter charter = withArchiving(roster);
    proto::Archiving& archiving = *charter.mutable_archiving();
    for (const auto& [name, text] : command.settings()) {
        CENTIPEDE_CHECK(editSetting(archiving, name, text));
    }
    std::string text;
    for (const auto& setting : settingsOf(archiving)) {
        if (!std::ranges::contains(settingsOf(roster.charter.archiving()), setting)) {
            text += fmt::format("The archives' {} is now {}. ", setting.first, setting.second);
        }
    }
    auto& chosen = *archiving.mutable_chosen();
    for (const auto* ids : {&command.allowed(), &command.barred()}) {
        for (const std::string& id : *ids) {
            CENTIPEDE_TRY(const std::size_t camera, roster.find(id)
                                                        ? *roster.find(id)
                                                        : findCamera(roster.fleet(), CameraId(id)));
            const auto known = std::find_if(chosen.begin(), chosen.end(),
                                            [&](const auto& each) { return each.camera() == id; });
            if (roster.nodes[camera].record.camera.storageOnly) {
                return fail(Fault::BadInput, "{} records nothing", quote(id));
            }
            if (ids == &command.allowed() && known == chosen.end()) {
                proto::Archiving::Choice& choice = *chosen.Add();
                choice.set_camera(id);
                choice.set_since(toMicros(roster.strand.wallTime()));
                text += fmt::format("All the footage of {} from now on is archived. ", quote(id));
            } else if (ids == &command.barred() && known != chosen.end()) {
                chosen.erase(known);
                text += fmt::format("The footage of {} is no longer all archived. ", quote(id));
            }
        }
    }
    if (chosen.size() > mostChosen) {
        return fail(Fault::Refused, "at most {} cameras have all their footage archived",
                    formatCount(mostChosen));
    }
    CENTIPEDE_CHECK(roster.amend(std::move(charter)));
    return text.empty() ? "The archives' settings are as they were." : std::string(trim(text));
}

} // namespace centipede
