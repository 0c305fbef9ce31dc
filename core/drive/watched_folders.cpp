#include "core/drive/watched_folders.hpp"

#include "core/drive/local_files.hpp"
#include "core/drive/paths.hpp"

namespace centipede::drive {
namespace {

using proto::WatchList;

constexpr std::uint32_t watchListVersion = 1;

Result<WatchList> loadWatchList(const Persona& persona) {
    const Path file = persona.folder / "watched";
    WatchList list;
    list.set_version(watchListVersion);
    if (pathExists(file)) {
        CENTIPEDE_TRY(const std::string bytes, readFile(file, 512 * mebibyte));
        if (!list.ParseFromString(bytes) || list.version() != watchListVersion) {
            return fail(Fault::Corrupt, "{} is damaged. Delete it, and watch the folders again",
                        file.native());
        }
    }
    return list;
}

Status saveWatchList(const Persona& persona, const WatchList& list) {
    CENTIPEDE_CHECK(makeFolders(persona.folder));
    return replaceFile(persona.folder / "watched", list.SerializeAsString());
}

Path resolved(const Path& folder) {
    std::error_code ignored;
    const Path whole =
        std::filesystem::weakly_canonical(std::filesystem::absolute(folder, ignored), ignored);
    return whole.has_filename() ? whole : whole.parent_path();
}

auto findWatch(WatchList& list, const std::string& folder) {
    return std::find_if(list.mutable_watched()->begin(), list.mutable_watched()->end(),
                        [&](const WatchList::Watched& each) { return each.folder() == folder; });
}

/// On the list as it is now, since another program may have changed it meanwhile.
Status saveStamps(const Persona& persona, const WatchList::Watched& watched,
                  const std::map<std::string, Stamp>& stamps) {
    CENTIPEDE_TRY(WatchList list, loadWatchList(persona));
    const auto found = findWatch(list, watched.folder());
    if (found == list.mutable_watched()->end() || found->path() != watched.path()) {
        return {};
    }
    found->clear_stamps();
    for (const auto& [name, stamp] : stamps) {
        WatchList::Stamp& kept = *found->add_stamps();
        kept.set_name(name);
        kept.set_size(stamp.size);
        kept.set_modified(stamp.modified);
    }
    return saveWatchList(persona, list);
}

Status sweepOne(Client& client, const WatchList::Watched& watched, Duration rest, Sweep& sweep,
                const Progress& progress) {
    const Path folder = watched.folder();
    const Result<std::vector<LocalFile>> files = filesUnder(folder);
    if (!files) {
        sweep.problems.push_back(files.error().message);
        return {};
    }
    std::map<std::string, Stamp> stamps;
    for (const WatchList::Stamp& stamp : watched.stamps()) {
        stamps[stamp.name()] = {stamp.size(), stamp.modified()};
    }
    const std::size_t before = sweep.put.size();
    Status going;
    for (const LocalFile& file : *files) {
        const Duration age = systemTime() - fromMicros(file.stamp.modified / 1000);
        if (!going || ('/' + file.name).contains("/.") ||
            (stamps.contains(file.name) && stamps.at(file.name) == file.stamp) ||
            std::chrono::abs(age) < rest) {
            continue;
        }
        auto put = putFile(client,
                           {.file = folder / file.name,
                            .path = insideOf(watched.path()) + file.name,
                            .importance = importanceOf(watched.importance()),
                            .newFolder = stamps.empty() ? watched.path() : ""},
                           progress);
        if (put) {
            stamps[file.name] = file.stamp;
            sweep.put.push_back(std::move(*put));
        } else if (put.error().fault == Fault::Cancelled ||
                   put.error().fault == Fault::Unavailable) {
            going = std::unexpected(put.error());
        } else {
            sweep.problems.push_back(
                fmt::format("{}: {}", printable(file.name), put.error().message));
        }
    }
    CENTIPEDE_CHECK(sweep.put.size() > before ? saveStamps(client.persona(), watched, stamps)
                                              : Status());
    return going;
}

} // namespace

Result<std::vector<Watched>> watchedBy(const Persona& persona) {
    CENTIPEDE_TRY(const WatchList list, loadWatchList(persona));
    std::vector<Watched> all;
    for (const WatchList::Watched& each : list.watched()) {
        all.push_back({each.folder(), each.path(), importanceOf(each.importance())});
    }
    return all;
}

Status startWatching(const Persona& persona, Watched watched) {
    watched.folder = resolved(watched.folder);
    CENTIPEDE_TRY(watched.path, normalPath(watched.path));
    CENTIPEDE_CHECK(filesUnder(watched.folder));
    const Path site = persona.folder.parent_path().parent_path();
    const auto isWithin = [](const Path& inner, const Path& outer) {
        return (inner / "").native().starts_with((outer / "").native());
    };
    if (isWithin(site, watched.folder) || isWithin(watched.folder, site)) {
        return fail(Fault::BadInput, "{} has some of the site's own files. Watch another folder",
                    watched.folder.native());
    }
    CENTIPEDE_TRY(WatchList list, loadWatchList(persona));
    const auto found = findWatch(list, watched.folder);
    const bool known = found != list.mutable_watched()->end();
    if (!known && list.watched_size() >= mostWatched) {
        return fail(Fault::Refused, "you watch {} folders already", mostWatched);
    }
    WatchList::Watched& kept = known ? *found : *list.add_watched();
    if (kept.path() != watched.path) {
        kept.clear_stamps();
    }
    kept.set_folder(watched.folder);
    kept.set_path(watched.path);
    kept.set_importance(std::to_underlying(watched.importance));
    return saveWatchList(persona, list);
}

Status stopWatching(const Persona& persona, const Path& folder) {
    CENTIPEDE_TRY(WatchList list, loadWatchList(persona));
    const auto found = findWatch(list, resolved(folder));
    if (found == list.mutable_watched()->end()) {
        return fail(Fault::BadInput, "{} is not watched", folder.native());
    }
    list.mutable_watched()->erase(found);
    return saveWatchList(persona, list);
}

Result<Sweep> sweepWatched(Client& client, Duration rest, const Progress& progress) {
    CENTIPEDE_TRY(const WatchList list, loadWatchList(client.persona()));
    Sweep sweep;
    for (const WatchList::Watched& watched : list.watched()) {
        if (const Status swept = sweepOne(client, watched, rest, sweep, progress); !swept) {
            CENTIPEDE_CHECK(swept.error().fault == Fault::Cancelled ? swept : Status());
            sweep.problems.push_back(swept.error().message);
            break;
        }
    }
    return sweep;
}

} // namespace centipede::drive
