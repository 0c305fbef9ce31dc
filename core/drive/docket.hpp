// The authority's signed records of the drive, and a collection of them. One thread.
#pragma once

#include "core/base/ids.hpp"
#include "core/coding/code.hpp"
#include "core/crypto/keys.hpp"
#include "core/proto/drive.pb.h"

#include <map>
#include <set>

namespace centipede::drive {

inline constexpr std::uint32_t docketVersion = 1;
inline constexpr std::string_view docketsInCatalog = "docket/";
/// In one request to a node.
inline constexpr int mostDocketsAtOnce = 2000;

/// Some content's id is also the run that its blocks are parts of.
using DocketId = RunId;

/// All zeros, which nothing has, unless the bytes are of the right length.
DocketId docketIdIn(std::string_view bytes);

struct Docket {
    DocketId id{};
    DocketId drawer{};
    proto::Docket fields;
    proto::Endorsed endorsed;

    /// Checks the form, not the signature.
    static Result<Docket> parse(const proto::Endorsed& endorsed);
    static Result<Docket> sign(proto::Docket fields, const SigningKey& authority);
    [[nodiscard]] bool isSignedBy(const PublicKey& authority) const;

    [[nodiscard]] const proto::Docket::Content& content() const { return fields.content(); }
    [[nodiscard]] bool isKept() const { return content().state() == proto::Docket::Content::KEPT; }

    /// The rest is for a drawer's.
    [[nodiscard]] Code code() const;
    /// Its holders in order, and then its former ones.
    [[nodiscard]] std::vector<std::string> nodes() const;
    /// Which shard of each block that node holds.
    [[nodiscard]] std::optional<std::size_t> placeOf(std::string_view node) const;
};

/// What a drawer goes by where cameras do. No camera's id has a control character.
CameraId ownerOf(const DocketId& drawer);
std::optional<DocketId> drawerNamed(std::string_view owner);

/// How a person stands on some content's access list.
std::string listedName(std::string_view listKey, const DocketId& content, std::string_view user);

Result<proto::Endorsed> signPass(const proto::Pass& pass, const SigningKey& authority);
Result<proto::Pass> checkPass(const proto::Endorsed& endorsed, const PublicKey& authority);
/// What a key share is sealed to its reader under.
std::string shareContext(const DocketId& content, std::string_view node);

class Dockets {
public:
    struct Drawer {
        /// Its own among them.
        std::set<DocketId> members;
        /// Of all their ids and revisions, in any order.
        DocketId digest{};
    };

    [[nodiscard]] const Docket* find(const DocketId& id) const;
    /// Null unless it is a drawer's.
    [[nodiscard]] const Docket* findDrawer(const DocketId& id) const;
    /// There is none with that id, or only an earlier one.
    [[nodiscard]] bool isNews(const DocketId& id, std::uint64_t revision) const;
    [[nodiscard]] const std::map<DocketId, Drawer>& drawers() const { return drawers_; }

    /// In place of any with its id.
    const Docket& put(Docket docket);
    void erase(DocketId id);

private:
    std::map<DocketId, Docket> all_;
    std::map<DocketId, Drawer> drawers_;
};

} // namespace centipede::drive
