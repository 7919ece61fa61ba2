#include <ventcel/base/checksum.h>
#include <ventcel/output/checkpoint.h>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>

#include <sstream>

namespace ventcel
{
  namespace
  {
    constexpr unsigned int format_version = 1;
    const std::string format_name = "ventcel-checkpoint";

    /// Reads or writes, by the kind of archive. Only numbers and bytes go through Boost, so that the format does not
    /// depend on its version.
    template <typename Archive>
    struct Transfer
    {
      Archive &archive;
      std::size_t byte_limit;

      template <typename... Values>
      void operator()(Values &...values)
      {
        (one(values), ...);
      }

      template <typename Value>
      void one(Value &value)
      {
        if constexpr (std::is_arithmetic_v<Value>)
          archive &value;
        else
          list(value);
      }

      template <typename List>
      void list(List &items)
      {
        std::uint64_t size = items.size();
        archive &size;
        if (size > byte_limit)
          throw std::length_error("a list is longer than the file");
        items.resize(size);
        if constexpr (!std::is_arithmetic_v<typename List::value_type>)
          for (auto &item : items)
            one(item);
        else if constexpr (Archive::is_saving::value)
          archive.save_binary(items.data(), size * sizeof(items[0]));
        else
          archive.load_binary(items.data(), size * sizeof(items[0]));
      }

      void one(bool &flag)
      {
        std::uint8_t byte = flag;
        archive &byte;
        flag = byte != 0;
      }

      void one(CaseIdentity::value_type &key) { (*this)(key.first, key.second); }
      void one(FileMark &mark) { (*this)(mark.name, mark.size, mark.checksum); }
      void one(SubdomainState &state) { (*this)(state.unknowns, state.interface_data); }

      void one(Checkpoint &checkpoint)
      {
        Tally &t = checkpoint.tally;
        (*this)(checkpoint.identity, t.n_windows, t.converged, t.iterations, t.minimum, t.maximum, t.initial_mass,
                t.largest_mass, t.last_row, t.point_values, checkpoint.files, checkpoint.states);
      }
    };

    constexpr unsigned int archive_flags = boost::archive::no_header | boost::archive::no_codecvt;

    std::string first_line(const std::string_view payload)
    {
      return format_name + " " + std::to_string(format_version) + " " + std::to_string(checksum(payload)) + "\n";
    }
  } // namespace

  std::string Checkpoint::encode() const
  {
    std::ostringstream stream;
    boost::archive::binary_oarchive archive(stream, archive_flags);
    Transfer<boost::archive::binary_oarchive>{archive, SIZE_MAX}(const_cast<Checkpoint &>(*this));
    const std::string payload = stream.str();
    return first_line(payload) + payload;
  }

  Checkpoint Checkpoint::decode(const std::string &bytes, const std::string &place)
  {
    const auto damaged = [&](const std::string &fault)
    { return InputError(place + ": the checkpoint is damaged: " + fault + ". Run without --resume to start again."); };

    const std::size_t start = bytes.find('\n') + 1;
    std::string name;
    unsigned int version = 0;
    if (!(std::istringstream(bytes.substr(0, start)) >> name >> version) || name != format_name)
      throw damaged("it does not start like one");
    if (version > format_version)
      throw InputError(place + ": the checkpoint has format " + std::to_string(version) +
                       ", and this release reads up to " + std::to_string(format_version) +
                       ". Resume with the release that wrote it.");
    if (bytes.compare(0, start, first_line(std::string_view(bytes).substr(start))) != 0)
      throw damaged("its checksum is wrong");

    Checkpoint checkpoint;
    try
    {
      std::istringstream stream(bytes);
      stream.seekg(start);
      boost::archive::binary_iarchive archive(stream, archive_flags);
      Transfer<boost::archive::binary_iarchive>{archive, bytes.size()}(checkpoint);
    }
    catch (const std::exception &error)
    {
      throw damaged(error.what());
    }
    return checkpoint;
  }
} // namespace ventcel
