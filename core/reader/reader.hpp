// Reads one camera's footage back from its holders, verifying every byte. Made and destroyed on its
// strand; destroying it cancels the read.
#pragma once

#include "core/crypto/certificate.hpp"
#include "core/net/strand.hpp"
#include "core/net/transport.hpp"
#include "core/reader/footage.hpp"

#include <map>
#include <stop_token>

namespace centipede {

/// All that it takes to read from a site.
struct ReaderAccess {
    Credentials credentials;
    ReadingKey key;
    Endpoint coordinator;
    /// Where the nodes were last known to be. They are all asked if the coordinator cannot be.
    std::map<CameraId, Endpoint> directory;
    /// Where else the coordinator may be.
    std::vector<Endpoint> standbys;
};

class Reader {
public:
    using OnDone = std::function<void(Result<ReadReport>)>;

    /// Missing footage is no error: the report names it. The sink must outlive the reader.
    static std::unique_ptr<Reader> start(Strand& strand, Transport& transport,
                                         const ReaderAccess& access, const ReadRequest& request,
                                         FootageSink& sink, OnDone onDone);

    virtual ~Reader() = default;
};

/// The same on a thread of its own, waiting for the end.
Result<ReadReport> readFootage(const ReaderAccess& access, const ReadRequest& request,
                               FootageSink& sink, const std::stop_token& stop = {});

} // namespace centipede
