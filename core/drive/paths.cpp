#include "core/drive/paths.hpp"

#include "core/base/text.hpp"

namespace centipede::drive {
namespace {

using proto::Access;

std::optional<Access::Level> levelNamed(std::string_view word) {
    const std::map<std::string_view, Access::Level> levels{
        {"none", Access::NONE}, {"-", Access::NONE},   {"r", Access::READ},
        {"read", Access::READ}, {"rw", Access::WRITE}, {"write", Access::WRITE}};
    return levels.contains(word) ? std::optional(levels.at(word)) : std::nullopt;
}

} // namespace

Result<std::string> normalPath(std::string_view typed) {
    if (typed.size() + (typed.starts_with('/') ? 0 : 1) > longestPath) {
        return fail(Fault::BadInput, "a path has at most {} bytes, and {} has more",
                    formatCount(longestPath), quote(typed));
    }
    if (hasControlCharacters(typed) || findInvalidUtf8(typed)) {
        return fail(Fault::BadInput, "the path {} is not plain text in UTF-8", quote(typed));
    }
    const std::vector<std::string_view> names = split(typed, "/");
    if (names.size() > deepestPath) {
        return fail(Fault::BadInput, "a path is at most {} deep, and {} is deeper", deepestPath,
                    quote(typed));
    }
    std::string path;
    for (const std::string_view name : names) {
        if (name == "." || name == ".." || trim(name).empty() || name.size() > longestName) {
            return fail(Fault::BadInput,
                        "{} cannot be a name. A name has up to {} bytes, and is more than spaces "
                        "or a dot or two",
                        quote(name), longestName);
        }
        path += fmt::format("/{}", name);
    }
    return path.empty() ? "/" : path;
}

Result<std::string> pathIn(std::string_view folder, std::string_view name) {
    if (name.empty() || name.contains('/')) {
        return fail(Fault::BadInput, "a name is needed, with no / in it");
    }
    return normalPath(fmt::format("{}/{}", folder, name));
}

std::string parentOf(std::string_view path) {
    return std::string(path.substr(0, std::max<std::size_t>(path.rfind('/'), 1)));
}

std::string leafOf(std::string_view path) {
    return std::string(path.substr(path.rfind('/') + 1));
}

std::string insideOf(std::string_view folder) {
    return folder == "/" ? "/" : std::string(folder) + '/';
}

Result<Priority> parseImportance(std::string_view name) {
    for (const Priority each : {Priority::Routine, Priority::Important, Priority::Critical}) {
        if (centipede::nameOf(each) == name) {
            return each;
        }
    }
    return fail(Fault::BadInput, "{} is not routine, important or critical", quote(name));
}

Priority importanceOf(std::uint32_t stored) {
    return static_cast<Priority>(
        std::min<std::uint32_t>(stored, std::to_underlying(Priority::Critical)));
}

Access::Level levelIn(const proto::Entry& entry, std::string_view user) {
    Access::Level level = entry.owner() == user ? Access::WRITE : entry.access().everyone();
    for (const Access::Grant& grant : entry.access().grants()) {
        level = grant.user() == user ? std::max(level, grant.level()) : level;
    }
    return level;
}

Result<proto::DriveRequest> accessChangeIn(std::span<const std::string> words) {
    proto::DriveRequest request;
    request.set_verb(proto::DriveRequest::SET_ACCESS);
    request.set_merging(!std::ranges::contains(words, "owner"));
    for (std::string_view word : words) {
        if (word == "owner") {
            continue;
        }
        const bool named = word.starts_with("user:");
        word.remove_prefix(named ? 5 : 0);
        const std::size_t colon = word.rfind(':');
        const auto level = colon == word.npos ? Access::READ : levelNamed(word.substr(colon + 1));
        const std::string_view who = word.substr(0, colon);
        if (!level || who.empty()) {
            return fail(Fault::BadInput,
                        "{} is not owner, everyone or a user, with :r, :rw or :none after it",
                        quote(word));
        }
        if (who == "everyone" && !named) {
            request.set_sets_everyone(true);
            request.mutable_access()->set_everyone(*level);
        } else {
            Access::Grant& grant = *request.mutable_access()->add_grants();
            grant.set_user(std::string(who));
            grant.set_level(*level);
        }
    }
    return request;
}

std::string_view nameOf(Access::Level level) {
    return level == Access::WRITE ? "write" : level == Access::READ ? "read" : "none";
}

std::string describe(const Access& access) {
    std::string text = access.everyone() == Access::NONE
                           ? ""
                           : fmt::format("everyone can {}", nameOf(access.everyone()));
    for (const Access::Grant& grant : access.grants()) {
        text += fmt::format("{}{} can {}", text.empty() ? "" : ", ", printable(grant.user()),
                            nameOf(grant.level()));
    }
    return text.empty() ? "only the owner" : text;
}

} // namespace centipede::drive
