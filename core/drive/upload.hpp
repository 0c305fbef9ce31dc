// Sends one file's blocks and key shares to a drawer's holders. Memory does not grow with the file.
#pragma once

#include "core/base/progress.hpp"
#include "core/crypto/sharing.hpp"
#include "core/drive/blocks.hpp"
#include "core/drive/client.hpp"
#include "core/drive/local_files.hpp"

namespace centipede::drive {

/// Some content, and the drawer that it is in.
struct Whereabouts {
    Docket drawer;
    Docket content;
    /// The holders in order, and then the former ones.
    std::vector<proto::Peer> nodes;

    /// A request that begins with the two dockets.
    [[nodiscard]] proto::NodeRequest introduction() const;
};

/// Of each content that the coordinator's reply has.
Result<std::vector<Whereabouts>> whereaboutsIn(const proto::DriveReply& reply);

/// Seals and codes each block in turn, and gives their tag.
Result<CipherTag> sealBlocks(const SourceFile& file, const BlockCoder& coder,
                             std::string_view stage, const Progress& progress,
                             const std::function<Status(std::uint64_t, const CodedBlock&)>& take);

/// How many of the nodes have, on their disks, the same blocks as each other with that tag, and a
/// key share. The calls are left in `calls`.
Result<std::size_t> countConfirming(Client& client, const Whereabouts& at,
                                    const std::string& cipherTag, std::vector<Pending>& calls);

struct Uploaded {
    std::string cipherTag;
    std::size_t holders = 0;
};

/// Fails unless enough holders confirm it.
Result<Uploaded> upload(Client& client, const Whereabouts& at, const SourceFile& file,
                        const BlockCoder& coder, const Polynomial& shares, const SigningKey& signer,
                        const Progress& progress);

} // namespace centipede::drive
