import { serveShard } from '../../tensor/shard';
import { objective } from './objective';

serveShard(objective);
